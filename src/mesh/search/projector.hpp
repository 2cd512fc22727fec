#pragma once

#include <optional>
#include <vector>

#include "mesh/search/descent.hpp"

namespace femish {

struct Projection {
  Index part;  ///< its place among those searched
  Xi xi;       ///< in the element
  double distance;
  bool is_foot;  ///< of a perpendicular, or else the point itself
};

/// Finds the points of some elements, or of their sides, that are nearest to others. The search is
/// global: it descends in every cell that could hold something nearer than the best so far.
/// Distances are Cartesian. Threads may share it.
class Projector {
 public:
  Projector(const Mesh& mesh, std::vector<ElementSide> parts);

  ElementSide part(Index place) const { return patches_.part(place); }

  /// Nothing if there is none within that distance.
  std::optional<Projection> nearest(const Point& point, double within = Bounds::far) const;
  std::optional<Projection> nearest_foot(const Point& point, double within = Bounds::far) const;

  /// One for each part that holds the point, to within a millionth of a cell, in the parts' order.
  std::vector<Projection> holders(const Point& point) const;

 private:
  std::optional<Projection> search(const Point& point, double within, bool needs_foot) const;
  Projection projection(const Cell& cell, const Minimum& minimum) const;

  Patches patches_;
  Cells cells_;
  BoxTree tree_;
  double rounding_ = 0;      ///< distances that differ by less are equal
  double largest_cell_ = 0;  ///< its diagonal
};

}  // namespace femish
