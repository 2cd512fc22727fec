#pragma once

#include "fem/problem/equation.hpp"

namespace femish {

// The build gathers these from the files in equations/ and conditions/.

const std::vector<Equation>& declared_equations();
const std::vector<FaceLaw>& declared_face_laws();

/// In the order of help.
inline std::vector<const Equation*> equations_in_order() {
  std::vector<const Equation*> equations;
  for (const Equation& equation : declared_equations()) equations.push_back(&equation);
  std::ranges::stable_sort(equations, {}, &Equation::place);
  return equations;
}

}  // namespace femish
