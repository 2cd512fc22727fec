#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "core/error.hpp"
#include "core/index.hpp"

namespace femish {

using PlanePoint = std::array<double, 2>;

/// Applies as far as the segments around its point.
struct AreaLimit {
  PlanePoint inside{};
  double area = 1;
};

/// A domain in the plane, and what its triangles must satisfy.
struct PlanarDomain {
  bool is_convex_hull = false;  ///< otherwise it is what the segments enclose
  std::vector<std::array<Index, 2>> segments;
  std::vector<PlanePoint> holes;
  std::vector<AreaLimit> area_limits;
  std::optional<double> largest_area;
  double smallest_angle = 20;  ///< in degrees
  std::optional<Index> most_added_points;
  bool may_split_boundary = true;
  bool may_split_interior = true;
};

struct Triangulation {
  std::vector<PlanePoint> points;               ///< the given ones, then those added
  std::vector<std::array<Index, 3>> triangles;  ///< anticlockwise
};

/// A constrained Delaunay triangulation of distinct points, refined until it meets the limits
/// (Shewchuk's form of Ruppert's algorithm, in CGAL). Before it is refined, `foresee` hears how
/// many triangles the area limits call for at the least, and may throw.
Triangulation triangulate(std::vector<PlanePoint> points, const PlanarDomain& domain,
                          const std::function<void(double)>& foresee, const Warn& warn);

}  // namespace femish
