#pragma once

#include <span>
#include <vector>

#include "core/text/expression.hpp"
#include "mesh/mesh.hpp"

namespace femish {

// Moving nodes. Every version moves, and derivatives are carried by the chain rule, so that a
// Hermite element becomes the interpolant of its own image. The nodes are listed once each, and
// x, y and z are their stored coordinates.

/// x' = matrix x + shift
struct AffineMap {
  std::array<Point, 3> rows{Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, 1}};
  Point shift{};

  Point times(const Point& x) const { return {dot(rows[0], x), dot(rows[1], x), dot(rows[2], x)}; }

  /// Right-handed, about the line through `centre` along `axis`, which is not zero.
  static AffineMap rotation(double degrees, const Point& centre, const Point& axis);
};

/// What takes up a stretch of derivatives that are with respect to arc length. The shape is the
/// same either way, until the scale factors are next calculated.
enum class Stretching { derivatives, scale_factors };

void transform_nodes(Mesh& mesh, std::span<const Index> nodes, const AffineMap& map,
                     Stretching stretching);

/// One formula for each coordinate. The scale factors take up any stretch.
void transform_nodes(Mesh& mesh, std::span<const Index> nodes,
                     const std::vector<Expression>& formulas);

}  // namespace femish
