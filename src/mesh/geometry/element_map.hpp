#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "basis/shape_table.hpp"
#include "mesh/geometry/element_values.hpp"

namespace femish {

/// The map x(xi) at one point of an element. Vectors are Cartesian, whatever the mesh's
/// coordinates.
struct MappedPoint {
  Point position;
  std::array<Point, 3> tangents;  ///< dx/dxi_i

  /// grad xi_i, so that grad N = sum over i of dN/dxi_i grad xi_i. They are tangent to a curve or
  /// surface that lies in a space of more dimensions.
  std::array<Point, 3> xi_gradients;

  /// Length, area or volume for each unit of xi. Where the element fills its space it has a sign,
  /// negative if the element is left-handed there.
  double jacobian;

  /// The point's weight in its rule, times the factor of any symmetry.
  double weight;

  /// What the point contributes to an integral over the element, or over one of its sides.
  double measure() const;
  double measure(const Side& side) const;
};

/// Evaluates one element at a time, at the points of a rule. Give each thread its own.
class ElementMap {
 public:
  /// Gives the points for elements whose first coordinate has that basis. It is asked once for
  /// each.
  using Rule = std::function<Quadrature(const Basis&)>;

  explicit ElementMap(const Mesh& mesh, Rule rule = gauss_rule);

  void move_to(Index element);

  const Mesh& mesh() const { return mesh_; }
  Index element() const { return element_; }
  const Xi& xi(int point) const { return (*rules_[basis_])[point].xi; }

  int point_count() const { return size_of(*rules_[basis_]); }
  MappedPoint at(int point) const;

  /// In the region's own system, with theta unwrapped.
  Coordinates coordinates(int point) const;

  /// Any basis of the element's dimension, at the element's points; by default its own.
  const ShapeTable& shapes(Index basis);
  const ShapeTable& shapes() const { return *coordinate_shapes_[0]; }

  /// A fibre angle or field variable at each point; nothing where the element does not define it.
  std::optional<std::vector<double>> values(Variable variable);

 private:
  const Mesh& mesh_;
  Rule rule_;
  ElementValues values_;
  std::vector<std::optional<Quadrature>> rules_;
  std::vector<std::optional<ShapeTable>> tables_;  ///< by element's basis, then by evaluated basis

  Index element_ = no_index;
  Index basis_ = no_index;
  std::array<const ShapeTable*, 3> coordinate_shapes_{};

  /// Each coordinate's parameters, less `origin_`, which keeps the digits of a small element far
  /// out.
  std::array<std::vector<double>, 3> parameters_;
  Coordinates origin_{};
};

/// The rule of one point, whatever the basis.
inline ElementMap::Rule point_rule(const Xi& xi) {
  return [xi](const Basis&) { return Quadrature{{xi, 1}}; };
}

/// The element's length, area or volume, swept round any axis of symmetry.
double size_of_element(ElementMap& map, Index element);

}  // namespace femish
