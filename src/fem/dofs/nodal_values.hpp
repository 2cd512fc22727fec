#pragma once

#include "fem/dofs/constraints.hpp"
#include "fem/problem/equation.hpp"

namespace femish {

// Between dofs and what conditions and files say of nodes.

/// How many versions a file gives one component at a node. Displacements have the geometry's, and
/// scalars have them only in a region that ties its versions.
int version_count(const Mesh& mesh, const Problem& problem, Index node, int component);

/// The parameters behind an entry's slot.
std::vector<Space::Link> links_of(const Mesh& mesh, const Problem& problem, const Space& space,
                                  const NodalEntry& entry);

/// Every slot that a file has for the node, with the value 0: by component, version and slot.
std::vector<NodalEntry> entries_at(const Mesh& mesh, const Problem& problem, const Space& space,
                                   Index node);

/// A slot's part in a vector of values, or of the loads that do work on them. 0 if no dof is behind
/// it. Slots that share a dof each have its value, but only the first has its load.
double value_of(const Mesh& mesh, const Problem& problem, const Space& space,
                const NodalEntry& entry, std::span<const double> values);
double load_of(const Mesh& mesh, const Problem& problem, const Space& space,
               const NodalEntry& entry, std::span<const double> loads);

/// The problem's fixed values.
Constraints constraints_of(const Discretisation& on);

/// The state at the first time, with those in place.
Array<double> starting_values(const Discretisation& on);

}  // namespace femish
