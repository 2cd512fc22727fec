#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "sparse/compressed_row.hpp"
#include "sparse/grid_numbering.hpp"

namespace femish::testing {

/// The cells x0..x1 by y0..y1, counted from 1.
struct Hole {
  int x0, x1, y0, y1;
};

struct PiercedGrid {
  int nx;
  int ny;
  std::vector<Hole> holes;

  bool has_cell(int x, int y) const {
    return std::none_of(holes.begin(), holes.end(), [&](const Hole& hole) {
      return hole.x0 <= x && x <= hole.x1 && hole.y0 <= y && y <= hole.y1;
    });
  }
};

/// The groups of mutually coupled nodes in a cell, from its bottom left corner, for Melhem's FD5,
/// FE3, FE4, FE6 and FE9.
inline std::vector<std::vector<GridStep>> cliques_of(std::string_view kind) {
  if (kind == "FD5") {
    return {{{0, 0}, {1, 0}}, {{0, 0}, {0, 1}}, {{1, 0}, {1, 1}}, {{0, 1}, {1, 1}}};
  }
  const int degree = kind == "FE6" || kind == "FE9" ? 2 : 1;
  const bool triangles = kind == "FE3" || kind == "FE6";
  std::vector<std::vector<GridStep>> cliques(triangles ? 2 : 1);
  for (int across = 0; across <= degree; ++across) {
    for (int up = 0; up <= degree; ++up) {
      if (!triangles || up <= across) cliques[0].push_back({across, up});
      if (triangles && up >= across) cliques[1].push_back({across, up});
    }
  }
  return cliques;
}

/// A grid's matrix under a colour numbering. It is a graph Laplacian plus a little on the diagonal.
struct GridMatrix {
  GridNumbering numbering;
  std::vector<Offset> identities;
  std::vector<Offset> offsets;
  CompressedRowMatrix matrix;

  /// The row of the node at a place, or no_index.
  Index row_at(Index column, Index line) const {
    const Offset identity = numbering.identity(column, line);
    const auto found = std::lower_bound(identities.begin(), identities.end(), identity);
    const bool exists = found != identities.end() && *found == identity;
    return exists ? static_cast<Index>(found - identities.begin()) : no_index;
  }
};

inline GridMatrix grid_matrix(const PiercedGrid& grid, std::string_view kind, int colours,
                              bool row_wise = false) {
  const std::vector<std::vector<GridStep>> cliques = cliques_of(kind);
  const int degree = cliques.back().back().across;
  const auto for_each_coupling = [&](auto visit) {
    for (int x = 0; x < grid.nx; ++x) {
      for (int y = 0; y < grid.ny; ++y) {
        if (!grid.has_cell(x + 1, y + 1)) continue;
        for (const std::vector<GridStep>& clique : cliques) {
          for (const GridStep a : clique) {
            for (const GridStep b : clique) {
              visit(degree * x + a.across, degree * y + a.up,
                    GridStep{b.across - a.across, b.up - a.up});
            }
          }
        }
      }
    }
  };

  GridMatrix result{GridNumbering(degree * grid.nx + 1, degree * grid.ny + 1, colours, row_wise)};
  std::vector<bool> exists(result.numbering.identity_count());
  for_each_coupling([&](Index column, Index line, GridStep /*step*/) {
    exists[result.numbering.identity(column, line)] = true;
  });
  for (Index identity = 0; identity < size_of(exists); ++identity) {
    if (exists[identity]) result.identities.push_back(identity);
  }

  std::vector<GridStep> steps;
  for (const std::vector<GridStep>& clique : cliques) {
    for (const GridStep a : clique) {
      for (const GridStep b : clique) steps.push_back({b.across - a.across, b.up - a.up});
    }
  }
  result.offsets = result.numbering.offsets(steps);

  std::vector<MatrixEntry> entries;
  for_each_coupling([&](Index column, Index line, GridStep step) {
    const Index row = result.row_at(column, line);
    entries.push_back({row, row, 1 + 1.0 / 64});
    entries.push_back({row, result.row_at(column + step.across, line + step.up), -1});
  });
  const Index order = size_of(result.identities);
  result.matrix = compress(order, order, std::move(entries));
  return result;
}

}  // namespace femish::testing
