#pragma once

#include <map>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish::finite {

/// What acts on the body.
struct Loads {
  std::vector<double> forces;  ///< by dof; they keep their direction
  Point gravity{};             ///< cm's: the body force is minus the density times this

  /// At each side's Gauss points. They follow the surface, and push into the element.
  std::map<ElementSide, std::vector<double>> pressures;

  std::vector<double> tensions;  ///< active, at the Gauss points of one element after another

  /// Whatever is missing counts as 0.
  void add(double factor, const Loads& other);
};

/// What is prescribed, and by how much it changes for each unit of the load factor.
struct Conditions {
  std::vector<bool> is_prescribed;  ///< by dof
  std::vector<double> increments;   ///< by dof
  std::vector<bool> has_force;      ///< by dof
  Loads loads;

  /// The pressure's auxiliary parameters load the exterior xi3 faces, where they are prescribed.
  bool loads_xi3_faces = false;

  explicit Conditions(Index dof_count = 0)
      : is_prescribed(dof_count),
        increments(dof_count),
        has_force(dof_count),
        loads{std::vector<double>(dof_count)} {}
};

struct State {
  std::vector<double> values;  ///< by dof: the deformed coordinates, and the pressure
  Loads loads;
  double load_factor = 0;
  std::vector<double> residual;  ///< by dof, at the end of the last solve; empty before the first
};

}  // namespace femish::finite
