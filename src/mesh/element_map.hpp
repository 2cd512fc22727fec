#pragma once

#include <span>
#include <vector>

#include "basis/shape_table.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// The map x(xi) at one point of an element.
struct MappedPoint {
  /// Length, area or volume for each unit of xi. Where the element fills its space it has a sign,
  /// negative if the element is left-handed there.
  double jacobian;

  /// grad xi_i, so that grad N = sum over i of dN/dxi_i grad xi_i. They are tangent to a curve or
  /// surface that lies in a space of more dimensions.
  std::array<Point, 3> xi_gradients;
};

/// The geometry of one element or side at a time. Give each thread its own.
class ElementMap {
 public:
  explicit ElementMap(const Mesh& mesh) : mesh_(mesh) {}

  void move_to(Index element, const ShapeTable& shapes);
  void move_to(Index element, const Side& side, const ShapeTable& shapes);

  Point position(int point) const { return nodes_[0] + interpolate(shapes_->values(point)); }
  MappedPoint at(int point) const;

 private:
  Point interpolate(std::span<const double> weights) const;

  const Mesh& mesh_;
  const ShapeTable* shapes_ = nullptr;
  std::vector<Point> nodes_;
};

/// One for each basis of the mesh, at its Gauss points.
std::vector<ShapeTable> shape_tables(const Mesh& mesh);

/// The length, area or volume of an element.
class ElementSizes {
 public:
  explicit ElementSizes(const Mesh& mesh) : mesh_(mesh), shapes_(shape_tables(mesh)), map_(mesh) {}

  double operator()(Index element);

 private:
  const Mesh& mesh_;
  std::vector<ShapeTable> shapes_;
  ElementMap map_;
};

}  // namespace femish
