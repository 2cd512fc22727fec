#pragma once

#include <vector>

#include "core/expression.hpp"
#include "physics/coefficient.hpp"

namespace femish {

struct Material {
  Coefficient conductivity{Expression(1.0)};
  Coefficient source{Expression(0.0)};
};

/// u = value. Where two conditions meet, the later one holds.
struct FixedValue {
  Expression value;
  std::vector<Index> nodes;
};

/// k du/dn = value, with n outward: a positive flux flows in.
struct Flux {
  Expression value;
  std::vector<ElementSide> faces;
};

/// Which of an element's nodes its matrix couples.
enum class Coupling { all_nodes, along_edges };

/// -div(k grad u) = f, where Laplace's equation has f = 0.
struct Problem {
  enum class Equation { laplace, poisson };

  Equation equation = Equation::poisson;
  bool five_point = false;  ///< finite differences in place of Galerkin's method
  int region = 0;
  Material material;
  std::vector<FixedValue> fixed_values;
  std::vector<Flux> fluxes;

  Coupling coupling() const { return five_point ? Coupling::along_edges : Coupling::all_nodes; }
};

}  // namespace femish
