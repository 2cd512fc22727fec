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

/// Versions that the source lacks take its last. Nothing if it lacks the slot.
std::optional<double> slot_of(const NodalVariable& source, Index node, int version, int slot);

}  // namespace femish
