#pragma once

#include <string>

#include "formats/columns.hpp"
#include "physics/fitting/data_points.hpp"

namespace femish {

struct DataExport {
  const DataPoints& data;
  std::vector<Index> points;
  std::vector<Offset> numbers;  ///< for each of those
  std::vector<Point> errors;    ///< by data point, from it to its site; empty for none
  std::vector<int> columns;     ///< the values to write
  std::string values_name;
};

void write_exdata(const TextSink& sink, const DataExport& subject, std::string_view group);

/// A .vtu file of vertices. They carry `number`, `weight` and the values; with errors, also
/// `error`, `distance` and `element_number`, which is 0 for a point that has no site.
void write_data_vtk(const TextSink& sink, const DataExport& subject, const Mesh& mesh,
                    std::span<const Site> sites);

}  // namespace femish
