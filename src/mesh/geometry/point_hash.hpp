#pragma once

#include <map>
#include <vector>

#include "core/index.hpp"
#include "core/point.hpp"

namespace femish {

/// Points, hashed by the cell of space that holds them. There is a table for each order of search
/// radius that is used, so a graded mesh is searched as quickly as an even one.
class PointHash {
 public:
  Index size() const { return size_of(points_); }
  const Point& operator[](Index point) const { return points_[point]; }

  void push_back(const Point& point);

  /// The points no further than `radius`, which must be positive. The list lasts until the next
  /// call.
  const std::vector<Index>& within(double radius, const Point& centre);

 private:
  struct Table {
    double cell_size = 0;
    std::vector<Index> latest;    ///< by bucket
    std::vector<Index> previous;  ///< by point, the one before it in its bucket

    Point cell_of(const Point& point) const;
    Index& bucket(const Point& cell);
  };

  /// Brought up to date with the points.
  Table& table_for(double radius);

  std::vector<Point> points_;
  std::map<int, Table> tables_;
  std::vector<Index> found_;
};

}  // namespace femish
