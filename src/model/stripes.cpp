#include "model/stripes.hpp"

#include <set>

#include "mesh/topology/grid.hpp"

namespace femish {

std::optional<GridStripes> grid_stripes(const Model& model, const CompressedRowMatrix& matrix) {
  if (model.is_imported()) return std::nullopt;
  const std::optional<Grid> grid = grid_of(model.mesh);
  const std::optional<Grid::Order> order = grid ? present_order(*grid) : std::nullopt;
  if (!order || size_of(grid->places) != matrix.row_count) return std::nullopt;

  std::set<std::pair<int, int>> distinct;
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (const Index column : matrix.columns_of(row)) {
      distinct.insert({grid->places[column][0] - grid->places[row][0],
                       grid->places[column][1] - grid->places[row][1]});
    }
  }
  std::vector<GridStep> steps;
  steps.reserve(distinct.size());
  for (const auto& [across, up] : distinct) steps.push_back({across, up});
  const GridNumbering numbering = numbering_of(*grid, *order);
  return GridStripes{identities_of(*grid, *order), numbering.offsets(steps),
                     numbering.identity_count()};
}

}  // namespace femish
