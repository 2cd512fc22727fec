#pragma once

#include <span>

#include "formats/columns.hpp"
#include "mesh/mesh.hpp"

namespace femish {

// Listings in cm's layout, which users' scripts search.

/// `solution`, if not empty, has a value for each node of the mesh.
void list_nodes(const TextSink& sink, const Mesh& mesh, std::span<const Index> nodes,
                std::span<const double> solution);

/// Returns the total volume of the 3-D elements among them.
double list_elements(const TextSink& sink, const Mesh& mesh, std::span<const Index> elements,
                     bool totals_only);

void list_groups(const TextSink& sink, const Groups<Index>& groups, std::span<const Index> numbers);

}  // namespace femish
