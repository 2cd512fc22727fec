#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

// A LIST of numbers, ranges and group names, as indices in the order given. A missing number or an
// unknown name is an error. Unless the user has groups of these names, `boundary` is the exterior,
// and `all` (or CMISS's `all_nodes` and `all_elements`) is everything.

std::vector<Index> select_nodes(const Mesh& mesh, std::string_view list);
std::vector<Index> select_elements(const Mesh& mesh, std::string_view list);

/// A LIST of nodes, taken apart.
struct NodeList {
  std::vector<Index> numbered;
  std::vector<std::string> names;  ///< in lower case
};
NodeList node_list(const Mesh& mesh, std::string_view list);

/// Numbers are those of cm's faces, or in a 2-D mesh those of its lines.
std::vector<ElementSide> select_faces(const Mesh& mesh, std::string_view list);

/// Lines have numbers alone.
std::vector<Index> select_lines(Index line_count, std::span<const Index> numbers);

/// The same syntax, for the rows of a matrix.
std::vector<Index> select_rows(Index row_count, std::string_view list);

/// The key under which a new group is kept. Throws if a list could not refer to that name.
std::string group_key(std::string_view name);

/// Every name that a list could use.
std::vector<std::string> node_group_names(const Mesh& mesh);
std::vector<std::string> element_group_names(const Mesh& mesh);
std::vector<std::string> face_group_names(const Mesh& mesh);

}  // namespace femish
