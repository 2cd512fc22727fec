#include "basis/basis.hpp"

#include <algorithm>

#include "core/index.hpp"

namespace femish {
namespace {

bool is_corner(const Basis& basis, const LocalPlace& place) {
  for (int direction = 0; direction < basis.dimension; ++direction) {
    if (place[direction] != 0 && place[direction] != basis.degrees[direction]) return false;
  }
  return true;
}

// `element_place` takes a place on the side to its place in the element.
template <class Embed>
Side make_side(const Basis& element, const Basis& basis, Embed element_place) {
  const std::vector<LocalPlace> places = local_places(element);
  Side side{basis};
  for (const LocalPlace& place : local_places(basis)) {
    const auto found = std::find(places.begin(), places.end(), element_place(place));
    side.nodes.push_back(static_cast<int>(found - places.begin()));
    if (is_corner(basis, place)) side.corners.push_back(side.nodes.back());
  }
  return side;
}

std::vector<Side> triangle_sides(const Basis& triangle) {
  const int degree = triangle.degrees[0];
  const Basis edge = Basis::tensor_product(1, degree);
  return {make_side(triangle, edge,
                    [](LocalPlace at) {
                      return LocalPlace{0, at[0], 0};
                    }),
          make_side(triangle, edge,
                    [](LocalPlace at) {
                      return LocalPlace{at[0], 0, 0};
                    }),
          make_side(triangle, edge, [&](LocalPlace at) {
            return LocalPlace{degree - at[0], at[0], 0};
          })};
}

// A face's own directions follow its normal cyclically: (xi2, xi3), (xi3, xi1), (xi1, xi2).
Side tensor_product_side(const Basis& element, int normal, int end) {
  const auto along = [&](int direction) { return (normal + 1 + direction) % element.dimension; };
  Basis basis{.dimension = element.dimension - 1};
  for (int direction = 0; direction < basis.dimension; ++direction) {
    basis.degrees[direction] = element.degrees[along(direction)];
    basis.gauss_counts[direction] = element.gauss_counts[along(direction)];
  }
  return make_side(element, basis, [&](const LocalPlace& on_side) {
    LocalPlace place{};
    place[normal] = end * element.degrees[normal];
    for (int direction = 0; direction < basis.dimension; ++direction) {
      place[along(direction)] = on_side[direction];
    }
    return place;
  });
}

}  // namespace

Basis Basis::tensor_product(int dimension, int degree) {
  Basis basis{.dimension = dimension};
  std::fill_n(basis.degrees.begin(), dimension, degree);
  std::fill_n(basis.gauss_counts.begin(), dimension, degree + 1);
  return basis;
}

Basis Basis::triangle(int degree) {
  return {Shape::triangle, 2, {degree, degree, 0}, {degree == 1 ? 4 : 7, 1, 1}};
}

int Basis::node_count() const {
  if (shape == Shape::triangle) return (degrees[0] + 1) * (degrees[0] + 2) / 2;
  return (degrees[0] + 1) * (degrees[1] + 1) * (degrees[2] + 1);
}

std::vector<LocalPlace> local_places(const Basis& basis) {
  std::vector<LocalPlace> places;
  for (int k = 0; k <= basis.degrees[2]; ++k) {
    for (int j = 0; j <= basis.degrees[1]; ++j) {
      const int last = basis.degrees[0] - (basis.shape == Basis::Shape::triangle ? j : 0);
      for (int i = 0; i <= last; ++i) places.push_back({i, j, k});
    }
  }
  return places;
}

std::vector<Side> sides_of(const Basis& basis) {
  if (basis.shape == Basis::Shape::triangle) return triangle_sides(basis);
  std::vector<Side> sides;
  for (int normal = 0; normal < basis.dimension; ++normal) {
    for (const int end : {0, 1}) sides.push_back(tensor_product_side(basis, normal, end));
  }
  return sides;
}

std::vector<std::array<int, 2>> edges_of(const Basis& basis) {
  const std::vector<LocalPlace> places = local_places(basis);
  std::vector<std::array<int, 2>> edges;
  for (int a = 0; a < size_of(places); ++a) {
    for (int b = a + 1; b < size_of(places); ++b) {
      if (!is_corner(basis, places[a]) || !is_corner(basis, places[b])) continue;
      int differences = 0;
      for (int i = 0; i < 3; ++i) differences += places[a][i] != places[b][i] ? 1 : 0;
      if (differences == 1 || basis.shape == Basis::Shape::triangle) edges.push_back({a, b});
    }
  }
  return edges;
}

}  // namespace femish
