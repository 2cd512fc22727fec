#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "core/lists.hpp"

namespace femish {

/// For each cell, the points that its local parameters stand for. A cell is usually an element, and
/// a point is `width` consecutive dofs. A local parameter is its point's value times a factor, such
/// as a Hermite scale factor. Copies share the lists.
struct Stencils {
  Index point_count = 0;
  int width = 1;
  std::shared_ptr<const IndexLists> points;
  /// A cell has none if they are all 1.
  std::shared_ptr<const Lists<double>> factors = std::make_shared<Lists<double>>();

  Index size() const { return points->size(); }
  std::span<const Index> operator[](Index cell) const { return (*points)[cell]; }
  double factor(Index cell, std::size_t local) const {
    return (*factors)[cell].empty() ? 1 : (*factors)[cell][local];
  }

  /// A cell's local parameters, from `values` that have `count` numbers for each point.
  void gather(Index cell, std::span<const double> values, int count,
              std::vector<double>& local) const {
    local.clear();
    const std::span<const Index> own = (*this)[cell];
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (const double value : values.subspan(Offset{own[i]} * count, count))
        local.push_back(factor(cell, i) * value);
    }
  }

  /// The same, but that the other cells have no points, and so take no part in an assembly.
  Stencils only(const std::function<bool(Index cell)>& is_wanted) const {
    auto kept = std::make_shared<IndexLists>();
    for (Index cell = 0; cell < size(); ++cell)
      kept->push_back(is_wanted(cell) ? (*this)[cell] : std::span<const Index>());
    return {point_count, width, std::move(kept), factors};
  }
};

}  // namespace femish
