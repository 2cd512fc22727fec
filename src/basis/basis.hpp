#pragma once

#include <array>
#include <vector>

namespace femish {

/// A position in an element's own coordinates, each from 0 to 1.
using Xi = std::array<double, 3>;

/// A Lagrange interpolant with its quadrature rule. Local nodes run xi1 fastest, then xi2, then
/// xi3:
///
///     6 7 8        5
///     3 4 5        3 4
///     0 1 2        0 1 2
struct Basis {
  enum class Shape { tensor_product, triangle };

  Shape shape = Shape::tensor_product;
  int dimension = 1;
  std::array<int, 3> degrees{};              ///< 0 beyond `dimension`
  std::array<int, 3> gauss_counts{1, 1, 1};  ///< by direction; a triangle's total is the first

  /// With the rule that integrates a mass matrix exactly on an undistorted element.
  static Basis tensor_product(int dimension, int degree);
  static Basis triangle(int degree);

  int node_count() const;
  int gauss_point_count() const { return gauss_counts[0] * gauss_counts[1] * gauss_counts[2]; }
  bool is_multilinear() const {
    return shape == Shape::tensor_product && node_count() == 1 << dimension;
  }

  /// Whether the two differ at most in quadrature.
  bool interpolates_like(const Basis& other) const {
    return shape == other.shape && degrees == other.degrees;
  }
};

/// A local node's place in steps along each direction: xi = place / degree.
using LocalPlace = std::array<int, 3>;

std::vector<LocalPlace> local_places(const Basis& basis);

/// Part of an element's border: an end of a line, an edge in 2-D, a face in 3-D.
struct Side {
  Basis basis;
  std::vector<int> nodes;    ///< the element's local nodes, in the order of `basis`
  std::vector<int> corners;  ///< those of them at its corners
};

/// In CMISS's order: xi1 = 0, xi1 = 1, xi2 = 0 and so on; for a triangle xi1 = 0, xi2 = 0, then the
/// hypotenuse.
std::vector<Side> sides_of(const Basis& basis);

/// The local nodes at the two ends of each edge.
std::vector<std::array<int, 2>> edges_of(const Basis& basis);

}  // namespace femish
