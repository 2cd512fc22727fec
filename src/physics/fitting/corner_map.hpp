#pragma once

#include "mesh/search/projector.hpp"
#include "physics/fitting/data_points.hpp"

namespace femish {

/// CMISS's `linear` projection, which inverts the multilinear map of each element's corners.
///
/// A Cartesian element uses as many coordinates as it has dimensions, so a surface is seen along z.
/// A curvilinear one that does not fill a plane is seen along its first coordinate, so a point
/// keeps its angles. In a curvilinear solid, xi3 is then in proportion to that first coordinate
/// between the faces xi3 = 0 and 1.
class CornerMap {
 public:
  /// The parts are whole elements, of one dimension and coordinate system.
  CornerMap(const Mesh& mesh, const std::vector<ElementSide>& parts);

  /// In the first element that fits.
  Site site_of(const Point& point) const;

 private:
  /// The coordinates that are inverted.
  Point in_chart(const Coordinates& at) const;
  Mesh charted_corners(const Mesh& mesh, const std::vector<ElementSide>& parts) const;

  /// Nothing if the point is outside the wall.
  std::optional<double> depth_of(Projection base, double first_coordinate) const;

  CoordinateSystem system_;
  std::vector<int> axes_;
  bool has_depth_;
  Patches patches_;
  Mesh chart_;  ///< an element for each part, sharing no nodes
  Projector projector_;
};

}  // namespace femish
