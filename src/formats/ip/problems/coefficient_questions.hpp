#pragma once

#include "core/text/dialogue.hpp"
#include "fem/problem/coefficient.hpp"

namespace femish {

/// One parameter of an .ipmate: a menu of the ways to give it, then its values.
struct CoefficientQuestion {
  /// cm words the questions differently for each family of equations.
  enum class Family { scalar, linear_elasticity, finite_elasticity };

  Family family;
  std::string header;  ///< of the menu, before its bracket: "Specify whether the density is"
  double fallback = 0;
  std::string_view remark;  ///< a line that follows the menu
  int answer_indent = 0;    ///< where the menu's answer is not at the family's usual place
};

/// Writing throws an Error that names a coefficient which the file cannot hold.
void ask_coefficient(Dialogue& dialogue, const Mesh& mesh, int region,
                     const CoefficientQuestion& question, Coefficient& coefficient);

/// Element lists, each with a loop of "Gauss Point #s[EXIT]:" and a value.
void ask_gauss_values(Dialogue& dialogue, const Mesh& mesh, int region, Coefficient& coefficient);

}  // namespace femish
