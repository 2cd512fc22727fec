#include "mesh/geometry/element_map.hpp"

#include <cmath>
#include <numeric>

#include "core/distance.hpp"

namespace femish {
namespace {

double weighted_sum(std::span<const double> weights, const std::vector<double>& values) {
  return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
}

// The gradients are the dual basis of the tangents a, b, c. A surface's c is its unit normal.
void invert(MappedPoint& point, int dimension, bool fills_space) {
  const Point& a = point.tangents[0];
  const Point& b = point.tangents[1];
  if (dimension == 1) {
    point.jacobian = fills_space ? a[0] : length(a);
    point.xi_gradients[0] = 1 / dot(a, a) * a;
    return;
  }
  const Point normal = cross(a, b);
  const Point c = dimension == 3 ? point.tangents[2] : fills_space ? Point{0, 0, 1} : unit(normal);
  point.jacobian = dot(normal, c);
  const double inverse = 1 / point.jacobian;
  point.xi_gradients = {inverse * cross(b, c), inverse * cross(c, a), inverse * normal};
}

}  // namespace

double MappedPoint::measure() const { return weight * std::abs(jacobian); }

double MappedPoint::measure(const Side& side) const {
  const auto along = [&](const Xi& xi) {
    return xi[0] * tangents[0] + xi[1] * tangents[1] + xi[2] * tangents[2];
  };
  if (side.dimension == 0) return weight;
  const Point first = along(side.tangents[0]);
  return weight * length(side.dimension == 1 ? first : cross(first, along(side.tangents[1])));
}

ElementMap::ElementMap(const Mesh& mesh, Rule rule)
    : mesh_(mesh),
      rule_(std::move(rule)),
      values_(mesh),
      rules_(mesh.bases.size()),
      tables_(mesh.bases.size() * mesh.bases.size()) {}

const ShapeTable& ElementMap::shapes(Index basis) {
  std::optional<ShapeTable>& table = tables_[basis_ * mesh_.bases.size() + basis];
  if (!table) table.emplace(mesh_.bases[basis], *rules_[basis_]);
  return *table;
}

void ElementMap::move_to(Index element) {
  element_ = element;
  basis_ = mesh_.elements.bases[element];
  if (!rules_[basis_]) rules_[basis_] = rule_(mesh_.bases[basis_]);
  for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis) {
    const Index basis = mesh_.elements.basis_for(Variable::coordinate(axis), element);
    coordinate_shapes_[axis] = &shapes(basis);
    std::vector<double>& parameters = parameters_[axis];
    values_.gather(Variable::coordinate(axis), element, parameters);
    origin_[axis] = parameters[0];
    const std::vector<BasisParameter>& layout = values_.parameters(basis);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (layout[i].derivative == 0) parameters[i] -= origin_[axis];
    }
  }
}

Coordinates ElementMap::coordinates(int point) const {
  Coordinates at{};
  for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis) {
    at[axis] =
        origin_[axis] + weighted_sum(coordinate_shapes_[axis]->values(point), parameters_[axis]);
  }
  const CoordinateSystem& system = mesh_.system_of(element_);
  if (system.radial_interpolation != 1) at[0] = system.first_coordinate(at[0]);
  return at;
}

MappedPoint ElementMap::at(int point) const {
  const int dimension = mesh_.bases[basis_].dimension;
  MappedPoint mapped{.weight = (*rules_[basis_])[point].weight};
  for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis) {
    // The value and its three derivatives lie in consecutive rows, and are summed together.
    const std::vector<double>& parameters = parameters_[axis];
    const double* rows = coordinate_shapes_[axis]->values(point).data();
    std::array<double, 4> sums{origin_[axis]};
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      for (std::size_t row = 0; row < 4; ++row)
        sums[row] += rows[row * parameters.size() + i] * parameters[i];
    }
    mapped.position[axis] = sums[0];
    for (int direction = 0; direction < 3; ++direction)
      mapped.tangents[direction][axis] = sums[1 + direction];
  }

  const CoordinateSystem& system = mesh_.system_of(element_);
  if (!system.is_cartesian()) {
    mapped.position[0] = system.first_coordinate(mapped.position[0]);
    for (Point& tangent : std::span(mapped.tangents).first(dimension)) {
      if (tangent[0] != 0) tangent[0] /= system.radial_slope(mapped.position[0]);
      tangent = system.to_cartesian(mapped.position, tangent);
    }
    mapped.position = system.to_cartesian(mapped.position);
  }
  if (system.symmetry != CoordinateSystem::Symmetry::none)
    mapped.weight *= system.symmetry_factor(mapped.position);
  invert(mapped, dimension, dimension == mesh_.nodes.coordinate_count);
  return mapped;
}

std::optional<std::vector<double>> ElementMap::values(Variable variable) {
  const Elements& elements = mesh_.elements;
  if (elements.has(variable) && elements[variable].constants.contains(element_)) {
    return std::vector(point_count(), elements[variable].constants.at(element_));
  }
  const Index basis = elements.basis_for(variable, element_);
  if (basis == no_index || !mesh_.nodes.has(variable)) return std::nullopt;
  std::vector<double> parameters;
  values_.gather(variable, element_, parameters);
  std::vector<double> result(point_count());
  for (int point = 0; point < point_count(); ++point) {
    result[point] = weighted_sum(shapes(basis).values(point), parameters);
  }
  return result;
}

double size_of_element(ElementMap& map, Index element) {
  map.move_to(element);
  double size = 0;
  for (int point = 0; point < map.point_count(); ++point) {
    const MappedPoint mapped = map.at(point);
    size += mapped.weight * mapped.jacobian;
  }
  return std::abs(size);
}

}  // namespace femish
