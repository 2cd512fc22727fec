#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace femish {

/// A position in an element's own coordinates, each from 0 to 1.
using Xi = std::array<double, 3>;

/// A local node's place in steps along each direction: xi = place / steps.
using LocalPlace = std::array<int, 3>;

/// Which ends of a direction carry a slope. Lagrange has none, cubic Hermite both.
enum class Slopes { none, at_start, at_end, both };

/// Where a Hermite basis gets its scale factors, in the order of the menu in an .ipbase.
enum class Scaling {
  unit = 1,
  by_element,
  by_line,
  angle,
  arc_length,
  arithmetic_mean,
  harmonic_mean
};

/// Some directions of a tensor product shrink to nothing at one end of another: CMISS's sector.
struct Collapse {
  std::array<bool, 3> directions{};
  int towards = 0;
  int end = 0;
  bool is_hermite_simplex = false;  ///< the same functions under another name in an .ipbase

  bool exists() const { return directions[0] || directions[1] || directions[2]; }
  bool operator==(const Collapse&) const = default;
};

/// Parameters that belong to an element and not to a node, such as a pressure.
struct Auxiliary {
  enum class Kind { legendre = 1, fourier, pressure };

  Kind kind = Kind::legendre;
  std::vector<std::array<int, 3>> degrees;  ///< for each parameter, by direction

  bool operator==(const Auxiliary&) const = default;
};

struct Basis;
struct ShapeFunction;

/// Shape functions that are no product of one for each direction, such as serendipity's. They have
/// nodes at some of the places of a Lagrange basis, its corners among them, and no higher degrees.
struct ShapeFamily {
  std::string_view name;
  bool (*has_node)(const LocalPlace& place);
  ShapeFunction (*function)(const Basis& basis, const LocalPlace& node, const Xi& xi);
};

/// An interpolant with its quadrature rule. The first `simplex_dimension` directions span a
/// triangle or tetrahedron, and the rest a box. Local nodes run xi1 fastest, then xi2, then xi3:
///
///     6 7 8        5 6 7        5
///     3 4 5        3   4        3 4
///     0 1 2        0 1 2        0 1 2
struct Basis {
  int dimension = 1;
  int simplex_dimension = 0;  ///< 0, 2 or 3

  /// Steps between nodes: a Lagrange direction's degree, 1 for Hermite, 0 beyond `dimension` and in
  /// a basis that has only auxiliary parameters.
  std::array<int, 3> steps{};
  std::array<Slopes, 3> slopes{};
  std::array<int, 3> gauss_counts{1, 1, 1};  ///< by direction; a simplex's total is the first
  bool drops_cross_derivative = false;       ///< at nodes that would have four parameters
  Collapse collapse;
  Scaling scaling = Scaling::unit;
  Auxiliary auxiliary;
  const ShapeFamily* family = nullptr;  ///< null for Lagrange and Hermite functions

  /// Empty for the usual order of a node's parameters; otherwise the `derivative` of each
  /// parameter.
  std::vector<unsigned> derivative_order;

  /// Each with a rule that integrates a mass matrix exactly on an undistorted element.
  static Basis tensor_product(int dimension, int degree);
  static Basis cubic_hermite(int dimension, Scaling scaling);
  static Basis simplex(int dimension, int degree);

  bool has_nodes() const { return steps[0] > 0; }
  bool has_slopes() const { return slopes != std::array<Slopes, 3>{}; }
  bool is_box() const { return has_nodes() && simplex_dimension == 0 && !collapse.exists(); }
  bool is_tensor_product() const { return is_box() && family == nullptr; }
  bool is_multilinear() const { return interpolates_like(tensor_product(dimension, 1)); }

  /// Whether its family has no node at a place where a Lagrange basis has one.
  bool skips(const LocalPlace& place) const {
    return family != nullptr && !family->has_node(place);
  }

  int node_count() const;
  int gauss_point_count() const { return gauss_counts[0] * gauss_counts[1] * gauss_counts[2]; }

  /// Whether the two have the same nodal functions.
  bool interpolates_like(const Basis& other) const;

  bool operator==(const Basis&) const = default;
};

/// A node that a collapse merges keeps the first of its places.
std::vector<LocalPlace> local_places(const Basis& basis);

/// The local node at any place of the uncollapsed element, or -1 if the basis skips it.
int node_at(const Basis& basis, LocalPlace place);

Xi xi_of(const Basis& basis, const LocalPlace& place);

/// What one nodal shape function multiplies.
struct BasisParameter {
  int node;
  int slot;             ///< its place among the node's parameters; 0 is the value
  unsigned derivative;  ///< bit i is set if it is differentiated along xi_i
};

/// Node by node. A node's parameters count in binary over the directions in which it has a slope:
/// value, d1, d2, d12, d3, d13, d23, d123.
std::vector<BasisParameter> parameters_of(const Basis& basis);

}  // namespace femish
