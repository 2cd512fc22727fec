#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/columns.hpp"
#include "mesh/mesh.hpp"

namespace femish {

struct NodalField {
  std::string_view name;
  std::vector<double> values;  ///< one for each node
};

/// Writes a .vtu file: the nodes as points, in order, with `node_number` and the fields; the
/// elements as cells, with `element_number`. An element that VTK has no cell for, such as a cubic
/// one, is split into linear cells between its nodes.
void write_vtk(const TextSink& sink, const Mesh& mesh, std::span<const NodalField> fields);

}  // namespace femish
