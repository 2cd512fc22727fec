#pragma once

#include <optional>
#include <string>

#include "core/text/text_file.hpp"
#include "physics/fitting/data_points.hpp"

namespace femish {

struct PointTableOptions {
  DataKind kind = DataKind::geometry;
  std::optional<int> coordinate_count;  ///< the mesh's, if there is one

  /// Those of the coordinates and then the values, by name or by number from 1. If none are given,
  /// the header must name x, y and z, or else the table must have no columns to spare.
  std::vector<std::string> columns;
  std::optional<char> decimal_mark;
};

/// Reads CSV or plain text. A column headed `weight` or `w` gives all of a point's weights, and one
/// headed `label` or `id` its label.
DataPoints read_point_table(TextFile& file, const PointTableOptions& options);

}  // namespace femish
