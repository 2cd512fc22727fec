#pragma once

#include <span>
#include <string_view>

#include "formats/columns.hpp"
#include "mesh/mesh.hpp"

namespace femish {

// Listings of nodes and elements are in cm's layout, which users' scripts search.

/// A quantity to show beside the coordinates.
struct NodeColumn {
  std::string_view title;  ///< empty if there is none

  /// The value, then any derivatives; empty where it has none.
  std::function<std::vector<double>(Index node, int axis, int version)> slots;
};

/// Those of `nodes` that lie in the region, which counts from 0.
void list_nodes(const TextSink& sink, const Mesh& mesh, int region, std::span<const Index> nodes,
                const NodeColumn& column);

/// Returns the total volume of those that are 3-D, or that sweep out a volume.
double list_elements(const TextSink& sink, const Mesh& mesh, std::span<const Index> elements,
                     bool totals_only);

void list_faces(const TextSink& sink, const Mesh& mesh, std::span<const ElementSide> faces,
                bool totals_only);

class Lines;
void list_lines(const TextSink& sink, const Mesh& mesh, const Lines& lines,
                std::span<const Index> chosen, bool totals_only);

/// `number` counts from 0.
void list_basis(const TextSink& sink, const Basis& basis, Index number);

void list_groups(const TextSink& sink, const Groups<Index>& groups, std::span<const Index> numbers);
void list_face_groups(const TextSink& sink, const Mesh& mesh);

/// The numbers that these indices have, ten to a line.
void write_numbers(const TextSink& sink, std::string lead, std::span<const Index> indices,
                   std::span<const Index> numbers);

}  // namespace femish
