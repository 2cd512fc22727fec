#pragma once

#include <optional>
#include <vector>

#include "model/analysis.hpp"

namespace femish {

/// What `constructive_stripes` needs to know of a grid.
struct GridStripes {
  std::vector<Offset> identities;
  std::vector<Offset> offsets;
  Offset identity_count;
};

/// Nothing unless `matrix` belongs to a grid that is numbered in one of Melhem's orders.
std::optional<GridStripes> grid_stripes(const Model& model, const CompressedRowMatrix& matrix);

}  // namespace femish
