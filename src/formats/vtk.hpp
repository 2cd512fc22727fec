#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/columns.hpp"
#include "mesh/sampled_field.hpp"

namespace femish {

/// What to draw. `nodes` must include those of the elements.
struct VtkSubject {
  const Mesh& mesh;
  std::vector<Index> nodes;
  std::vector<Index> elements;
  std::vector<SampledField> fields;
};

/// Writes a .vtu file in Cartesian coordinates, with a cell for each element. The nodes are the
/// first points, in order, and curved cells add more. Points carry `node_number`, the solved
/// fields, and the mesh's fibres and field variables; cells carry `element_number`.
void write_vtk(const TextSink& sink, const VtkSubject& subject);

struct VtkSeriesEntry {
  double time;
  std::string file_name;
};

/// Writes a .pvd file, which plays .vtu files in turn.
void write_vtk_series(const TextSink& sink, std::span<const VtkSeriesEntry> entries);

}  // namespace femish
