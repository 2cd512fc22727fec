#include "mesh/element_map.hpp"

#include <cmath>

namespace femish {

void ElementMap::move_to(Index element, const ShapeTable& shapes) {
  shapes_ = &shapes;
  nodes_.clear();
  for (const Index node : mesh_.elements.nodes[element]) {
    nodes_.push_back(mesh_.nodes.position(node));
  }
}

void ElementMap::move_to(Index element, const Side& side, const ShapeTable& shapes) {
  shapes_ = &shapes;
  nodes_.clear();
  for (const int local : side.nodes) {
    nodes_.push_back(mesh_.nodes.position(mesh_.elements.nodes[element][local]));
  }
}

// Working from the first node keeps the digits of a small element far from the origin.
Point ElementMap::interpolate(std::span<const double> weights) const {
  Point sum{};
  for (std::size_t i = 1; i < nodes_.size(); ++i) sum = sum + weights[i] * (nodes_[i] - nodes_[0]);
  return sum;
}

MappedPoint ElementMap::at(int point) const {
  const int dimension = shapes_->dimension();
  if (dimension == 0) return {1, {}};
  const bool fills_space = dimension == mesh_.nodes.coordinate_count;

  const Point a = interpolate(shapes_->derivatives(point, 0));
  if (dimension == 1) {
    return {fills_space ? a[0] : std::sqrt(dot(a, a)), {1 / dot(a, a) * a}};
  }
  // The gradients are the dual basis of the tangents a, b, c. A surface's c is its unit normal.
  const Point b = interpolate(shapes_->derivatives(point, 1));
  const Point normal = cross(a, b);
  const Point c = dimension == 3 ? interpolate(shapes_->derivatives(point, 2))
                  : fills_space  ? Point{0, 0, 1}
                                 : 1 / std::sqrt(dot(normal, normal)) * normal;
  const double jacobian = dot(normal, c);
  const double inverse = 1 / jacobian;
  return {jacobian, {inverse * cross(b, c), inverse * cross(c, a), inverse * normal}};
}

std::vector<ShapeTable> shape_tables(const Mesh& mesh) {
  std::vector<ShapeTable> tables;
  tables.reserve(mesh.bases.size());
  for (const Basis& basis : mesh.bases) tables.emplace_back(basis);
  return tables;
}

double ElementSizes::operator()(Index element) {
  const ShapeTable& shapes = shapes_[mesh_.elements.bases[element]];
  map_.move_to(element, shapes);
  double size = 0;
  for (int point = 0; point < shapes.point_count(); ++point) {
    size += shapes.weight(point) * map_.at(point).jacobian;
  }
  return std::abs(size);
}

}  // namespace femish
