#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/columns.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// A scalar that has the basis of each element's first coordinate.
struct SolvedField {
  std::string_view name;
  std::vector<double> at_nodes;

  /// Gives an element's scaled parameters; false if the field is not defined there.
  std::function<bool(Index element, std::vector<double>& parameters)> gather;
};

/// What to draw. `nodes` must include those of the elements.
struct VtkSubject {
  const Mesh& mesh;
  std::vector<Index> nodes;
  std::vector<Index> elements;
  std::vector<SolvedField> fields;
};

/// Writes a .vtu file in Cartesian coordinates, with a cell for each element. The nodes are the
/// first points, in order, and curved cells add more. Points carry `node_number`, the solved
/// fields, and the mesh's fibres and field variables; cells carry `element_number`.
void write_vtk(const TextSink& sink, const VtkSubject& subject);

}  // namespace femish
