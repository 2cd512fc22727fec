#pragma once

#include <span>

#include "model/model.hpp"

namespace femish {

// Copying nodal values, with their versions and derivatives, between the geometry, the fibres, the
// field and the chosen problem's solution.

enum class Quantity { geometry, solution, field, fibre };

/// The mesh with a copy of its coordinates in place of its field variables.
Mesh with_geometry_as_fields(Mesh mesh);

/// The mesh with the quantity's components as its only field variables. An elastic solution is the
/// displacement if it is linear, and the deformed coordinates if it is finite, as in cm.
Mesh as_fields(const Model& model, Quantity quantity);

/// target = source, or target + sign * source, for each pair of components.
struct Substitution {
  std::vector<int> targets;
  std::vector<int> sources;
  bool adds = false;
  double sign = 1;
};

/// `source` comes from `as_fields`. A new target is interpolated like its source.
void substitute_fields(Mesh& draft, const Mesh& source, const Substitution& substitution,
                       std::span<const Index> nodes, std::span<const Index> elements);

int solution_component_count(const Model& model);

/// The same into the solution, which is committed. One that does not exist yet starts at rest.
void substitute_solution(Model& model, const Mesh& source, const Substitution& substitution,
                         std::span<const Index> nodes);

/// The mesh as a linear or finite elastic solution has deformed it.
Mesh displaced_mesh(const Model& model);

}  // namespace femish
