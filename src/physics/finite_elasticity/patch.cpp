#include "physics/finite_elasticity/patch.hpp"

#include <algorithm>
#include <numeric>

#include "basis/auxiliary.hpp"

namespace femish::finite {
namespace {

constexpr int whole_element = -1;

double weighted_sum(const double* weights, std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), weights, 0.0);
}

// A coordinate and its three derivatives, whose functions lie in consecutive rows.
void add_coordinate(const double* rows, std::span<const double> parameters, double* entries) {
  std::array<double, 4> sums{};
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    for (std::size_t m = 0; m < 4; ++m) sums[m] += rows[m * parameters.size() + i] * parameters[i];
  }
  for (int m = 0; m < 4; ++m) entries[m] += sums[m];
}

}  // namespace

const double* Patch::shapes(int point, int entry) const {
  const int variable = entry / 4;
  if (variable == pressure_variable)
    return pressure_shapes.data() + Offset{point} * width(variable);
  return coordinate_shapes[variable]->values(point).data() + Offset{entry % 4} * width(variable);
}

PointFields Patch::fields(int point, std::span<const double> changes) const {
  PointFields result = points[point].fields;
  for (int axis = 0; axis < 3; ++axis) {
    add_coordinate(shapes(point, 4 * axis), changes.subspan(starts[axis], width(axis)),
                   &result[Offset{4} * axis]);
  }
  result[pressure_entry] =
      weighted_sum(shapes(point, pressure_entry), changes.subspan(starts[pressure_variable]));
  return result;
}

Axes coordinate_axes(const CoordinateSystem& system, const PointFields& fields) {
  Axes axes{};
  for (int axis = 0; axis < 3; ++axis) {
    Coordinates change{};
    change[axis] = 1;
    const Point along = system.to_cartesian({fields[0], fields[4], fields[8]}, change);
    axes[axis] = 1 / std::sqrt(dot(along, along)) * along;
  }
  return axes;
}

PatchMaker::PatchMaker(const Body& body) : body_(body), values_(body.mesh) {}

Patch PatchMaker::at(ElementMap& map) { return make(map, nullptr); }

Patch PatchMaker::at_gauss_points(Index element) {
  const Basis& rule = body_.mesh.bases[body_.formulation.rule_basis(body_.mesh, element)];
  return make(map_for(element, whole_element), body_.formulation.is_from_file() ? &rule : nullptr);
}

Patch PatchMaker::on(ElementSide side) { return at(map_for(side.element, side.side)); }

ElementMap& PatchMaker::map_for(Index element, int side) {
  const Index index = body_.formulation.rule_basis(body_.mesh, element);
  const auto rule = [&basis = body_.mesh.bases[index], side](const Basis&) {
    return side == whole_element ? gauss_rule(basis) : side_rule(basis, sides_of(basis)[side]);
  };
  ElementMap& map = maps_.try_emplace({index, side}, body_.mesh, rule).first->second;
  map.move_to(element);
  return map;
}

Patch PatchMaker::make(ElementMap& map, const Basis* rule) {
  Patch patch{map.element(), std::vector<ReferencePoint>(map.point_count())};
  std::vector<double> parameters;
  for (int axis = 0; axis < 3; ++axis) {
    const Variable coordinate = Variable::coordinate(axis);
    values_.gather(coordinate, patch.element, parameters);
    patch.starts[axis + 1] = patch.starts[axis] + size_of(parameters);
    patch.coordinate_shapes[axis] =
        &map.shapes(body_.mesh.elements.basis_for(coordinate, patch.element));
    for (int i = 0; i < map.point_count(); ++i)
      add_coordinate(patch.shapes(i, 4 * axis), parameters,
                     &patch.points[i].fields[Offset{4} * axis]);
  }
  patch.starts.back() = size_of(body_.layout.stencils()[patch.element]);

  const CoordinateSystem& system = body_.system();
  const std::vector<FibreAngles> angles = angles_at(map, rule);
  const Point undefined{NAN, NAN, NAN};
  for (int i = 0; i < map.point_count(); ++i) {
    ReferencePoint& point = patch.points[i];
    const MappedPoint mapped = map.at(i);
    point.xi = map.xi(i);
    point.angles = angles[i];
    point.axes = body_.material.axes == Material::Axes::coordinates
                     ? coordinate_axes(system, point.fields)
                     : rotated(reference_axes(mapped, 3, 3).value_or(Axes{undefined}), angles[i]);
    if (determinant(point.axes) < 0) point.axes[2] = -1 * point.axes[2];
    const PointFields cartesian = in_cartesian(system, point.fields);
    point.to_xi = product(inverse(position_gradient(cartesian)), transpose(point.axes));
    point.weight = std::copysign(mapped.weight, mapped.jacobian);
    point.volume = mapped.measure();
  }
  add_pressure_shapes(patch, rule);
  add_material(patch, map);
  return patch;
}

bool PatchMaker::mismatches(const Basis& basis, const Basis* rule) {
  const bool differs = rule != nullptr && basis.gauss_counts != rule->gauss_counts;
  has_mismatched_rules_ = has_mismatched_rules_ || differs;
  return differs;
}

std::vector<FibreAngles> PatchMaker::angles_at(ElementMap& map, const Basis* rule) {
  const Mesh& mesh = body_.mesh;
  std::vector<FibreAngles> angles = fibre_angles(map);
  std::vector<double> parameters;
  for (int which = 0; which < size_of(mesh.nodes.fibres); ++which) {
    const Variable angle{Variable::Kind::fibre, which};
    const Index index = mesh.elements.basis_for(angle, map.element());
    if (index == no_index || !mismatches(mesh.bases[index], rule)) continue;
    const Basis& basis = mesh.bases[index];
    const ShapeTable& shapes =
        own_rule_shapes_.try_emplace(index, basis, gauss_rule(basis)).first->second;
    values_.gather(angle, map.element(), parameters);
    for (int i = 0; i < map.point_count(); ++i) {
      angles[i][which] =
          i < basis.gauss_point_count() ? weighted_sum(shapes.values(i).data(), parameters) : 0;
    }
  }
  return angles;
}

void PatchMaker::add_pressure_shapes(Patch& patch, const Basis* rule) {
  const Basis* basis = body_.layout.pressure_basis(patch.element);
  if (basis == nullptr) return;
  Quadrature points;
  for (const ReferencePoint& point : patch.points) points.push_back({point.xi, 1});
  if (mismatches(*basis, rule)) points = gauss_rule(*basis);

  const std::size_t width = patch.width(pressure_variable);
  const std::size_t count = std::min(points.size(), patch.points.size());
  const int auxiliary_count = size_of(basis->auxiliary.degrees);
  std::vector<double>& shapes = patch.pressure_shapes;
  shapes.resize(patch.points.size() * width);
  if (basis->has_nodes()) {
    const ShapeTable nodal(*basis, points);
    for (std::size_t i = 0; i < count; ++i)
      std::ranges::copy(nodal.values(static_cast<int>(i)), &shapes[i * width]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (int parameter = 0; parameter < auxiliary_count; ++parameter) {
      shapes[(i + 1) * width - auxiliary_count + parameter] =
          auxiliary_function(basis->auxiliary, parameter, points[i].xi);
    }
  }
}

void PatchMaker::add_material(Patch& patch, ElementMap& map) {
  const Material& material = body_.material;
  std::optional<std::vector<double>> field;
  if (material.law.takes_field) field = map.values({Variable::Kind::field, 0});
  for (int i = 0; i < map.point_count(); ++i) {
    ReferencePoint& point = patch.points[i];
    const Point x = body_.position(point);
    for (const Coefficient& constant : material.constants)
      patch.constants.push_back(constant(map, i, x));
    if (material.law.takes_field) patch.constants.push_back(field ? (*field)[i] : 0);
    point.density = material.density(map, i, x);
    if (const Activation* active = body_.activation)
      point.tension = active->tension(active->level(map, i, x));
  }
}

}  // namespace femish::finite
