#include "basis/sides.hpp"

#include <cmath>

#include "core/point.hpp"

namespace femish {
namespace {

Xi unit(int direction) {
  Xi xi{};
  xi[direction] = 1;
  return xi;
}

int highest_direction(const Xi& along) { return along[2] != 0 ? 2 : along[1] != 0 ? 1 : 0; }

int node_at_xi(const Basis& basis, const Xi& xi) {
  LocalPlace place{};
  for (int i = 0; i < 3; ++i) place[i] = static_cast<int>(std::lround(xi[i] * basis.steps[i]));
  return node_at(basis, place);
}

Side make_side(const Basis& basis, bool is_triangle, const Xi& origin, std::array<Xi, 2> tangents) {
  Side side{basis.dimension - 1, is_triangle, origin, tangents};
  std::array<int, 2> steps{};
  for (int i = 0; i < side.dimension; ++i) steps[i] = basis.steps[highest_direction(tangents[i])];
  for (int j = 0; j <= steps[1]; ++j) {
    for (int i = 0; i <= steps[0] - (is_triangle ? j : 0); ++i) {
      const Xi on_side{i == 0 ? 0 : 1.0 * i / steps[0], j == 0 ? 0 : 1.0 * j / steps[1]};
      const int node = node_at_xi(basis, side.xi_at(on_side));
      if (node >= 0) side.nodes.push_back(node);
      if ((i == 0 || i == steps[0]) && (j == 0 || j == steps[1])) side.corners.push_back(node);
    }
  }
  return side;
}

std::vector<Side> simplex_sides(const Basis& basis) {
  const Xi a = unit(0);
  const Xi b = unit(1);
  const Xi c = unit(2);
  if (basis.simplex_dimension == 3) {
    return {make_side(basis, true, {}, {b, c}), make_side(basis, true, {}, {c, a}),
            make_side(basis, true, {}, {a, b}), make_side(basis, true, a, {b - a, c - a})};
  }
  std::vector<Side> sides{make_side(basis, false, {}, {b, c}), make_side(basis, false, {}, {a, c}),
                          make_side(basis, false, a, {b - a, c})};
  if (basis.dimension == 3) {
    for (const Xi& origin : {Xi{}, c}) sides.push_back(make_side(basis, true, origin, {a, b}));
  }
  return sides;
}

std::vector<Xi> corners_of(const Basis& basis) {
  Basis linear = Basis::tensor_product(basis.dimension, 1);
  linear.simplex_dimension = basis.simplex_dimension;
  std::vector<Xi> corners;
  for (const LocalPlace& place : local_places(linear)) corners.push_back(xi_of(linear, place));
  return corners;
}

}  // namespace

Xi Side::xi_at(const Xi& on_side) const {
  return origin + on_side[0] * tangents[0] + on_side[1] * tangents[1];
}

std::vector<Side> sides_of(const Basis& basis) {
  if (!basis.has_nodes()) return {};
  if (basis.simplex_dimension > 0) return simplex_sides(basis);
  std::vector<Side> sides;
  for (int normal = 0; normal < basis.dimension; ++normal) {
    const std::array tangents{unit((normal + 1) % basis.dimension),
                              unit((normal + 2) % basis.dimension)};
    for (const double end : {0, 1})
      sides.push_back(make_side(basis, false, end * unit(normal), tangents));
  }
  return sides;
}

std::vector<Edge> edges_of(const Basis& basis) {
  const std::vector<Xi> corners = basis.has_nodes() ? corners_of(basis) : std::vector<Xi>();
  std::vector<Edge> edges;
  for (auto start = corners.begin(); start != corners.end(); ++start) {
    for (auto end = start + 1; end != corners.end(); ++end) {
      const Xi along = *end - *start;
      const int direction = highest_direction(along);
      if (direction >= basis.simplex_dimension && along != unit(direction)) continue;
      Edge edge{*start, *end, direction};
      for (int step = 0; step <= basis.steps[direction]; ++step) {
        const int node = node_at_xi(basis, *start + 1.0 * step / basis.steps[direction] * along);
        if (node >= 0) edge.nodes.push_back(node);
      }
      edges.push_back(std::move(edge));
    }
  }
  return edges;
}

}  // namespace femish
