#include "mesh/geometry/point_hash.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

namespace femish {

// The shift keeps round coordinates away from the cells' walls.
Point PointHash::Table::cell_of(const Point& point) const {
  Point cell{};
  for (int axis = 0; axis < 3; ++axis) cell[axis] = std::floor(point[axis] / cell_size + 0.382);
  return cell;
}

Index& PointHash::Table::bucket(const Point& cell) {
  std::uint64_t hash = 0;
  for (const double place : cell) {
    hash ^= std::bit_cast<std::uint64_t>(place);
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 29) * 0xBF58476D1CE4E5B9;
  }
  return latest[hash >> 32 & (latest.size() - 1)];
}

void PointHash::push_back(const Point& point) { points_.push_back(point); }

// Cells are from 4 to 64 radii wide, so a search meets at most two along each axis.
PointHash::Table& PointHash::table_for(double radius) {
  const int order = std::ilogb(radius) >> 2;
  Table& table = tables_[order];
  if (table.latest.size() <= points_.size()) {
    table = {std::ldexp(64.0, 4 * order), std::vector(std::bit_ceil(2 * points_.size()), no_index)};
  }
  for (Index point = size_of(table.previous); point < size(); ++point) {
    table.previous.push_back(std::exchange(table.bucket(table.cell_of(points_[point])), point));
  }
  return table;
}

const std::vector<Index>& PointHash::within(double radius, const Point& centre) {
  Table& table = table_for(radius);
  const Point reach{radius, radius, radius};
  const Point low = table.cell_of(centre - reach);
  const Point high = table.cell_of(centre + reach);
  found_.clear();
  for (unsigned corner = 0; corner < 8; ++corner) {
    Point cell = low;
    bool is_repeat = false;
    for (int axis = 0; axis < 3; ++axis) {
      if ((corner >> axis & 1) == 0) continue;
      cell[axis] = high[axis];
      is_repeat = is_repeat || high[axis] == low[axis];
    }
    if (is_repeat) continue;
    for (Index point = table.bucket(cell); point != no_index; point = table.previous[point]) {
      const Point gap = points_[point] - centre;
      if (dot(gap, gap) <= radius * radius && table.cell_of(points_[point]) == cell)
        found_.push_back(point);
    }
  }
  return found_;
}

}  // namespace femish
