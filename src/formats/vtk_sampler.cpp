#include "formats/vtk_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace femish {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

Point unit(const Point& vector) { return 1 / std::sqrt(dot(vector, vector)) * vector; }

// The fibre axes before any rotation: f along xi1, and h normal to the xi1-xi2 surface. Where xi1
// is collapsed, f is normal to xi2 and xi3 instead. Nothing if the tangents do not settle them.
std::optional<std::array<Point, 3>> reference_axes(const std::array<Point, 3>& tangents) {
  const auto& [a, b, c] = tangents;
  const double negligible = 1e-20 * std::max({dot(a, a), dot(b, b), dot(c, c)});
  const bool is_collapsed = dot(a, a) <= negligible;
  const Point normal = is_collapsed ? cross(b, c) : cross(a, b);
  if (dot(normal, normal) <= negligible * dot(is_collapsed ? b : a, is_collapsed ? b : a))
    return std::nullopt;
  if (is_collapsed) return std::array{unit(normal), unit(b), cross(unit(normal), unit(b))};
  return std::array{unit(a), cross(unit(normal), unit(a)), unit(normal)};
}

ElementMap::Rule moved_inwards(const ElementMap::Rule& rule) {
  return [rule](const Basis& basis) {
    Quadrature points = rule(basis);
    for (QuadraturePoint& point : points) {
      for (int i = 0; i < basis.dimension; ++i) point.xi[i] += 1e-6 * (0.25 - point.xi[i]);
    }
    return points;
  };
}

}  // namespace

VtkSampler::VtkSampler(const VtkSubject& subject, const ElementMap::Rule& rule)
    : subject_(subject),
      mesh_(subject.mesh),
      map_(mesh_, rule),
      inner_map_(mesh_, moved_inwards(rule)) {
  for (int i = 0; i < size_of(mesh_.nodes.fibres); ++i)
    variables_.push_back({Variable::Kind::fibre, i});
  for (int i = 0; i < std::max(size_of(mesh_.nodes.fields), size_of(mesh_.elements.fields)); ++i)
    variables_.push_back({Variable::Kind::field, i});
}

std::vector<VtkDrawing::Quantity> VtkSampler::quantities() const {
  std::vector<VtkDrawing::Quantity> quantities{{"Points", 3}};
  for (const SolvedField& field : subject_.fields) quantities.push_back({std::string(field.name)});
  constexpr std::array angle_names{"fibre_angle", "imbrication_angle", "sheet_angle"};
  for (const Variable variable : variables_) {
    quantities.push_back({variable.kind == Variable::Kind::fibre
                              ? angle_names[variable.component]
                              : "field_" + std::to_string(variable.component + 1)});
  }
  if (!mesh_.nodes.fibres.empty()) quantities.push_back({"fibre_direction", 3});
  return quantities;
}

void VtkSampler::append_node(Index node, std::vector<double>& rows) const {
  for (const double coordinate : mesh_.position(node)) rows.push_back(coordinate);
  for (const SolvedField& field : subject_.fields) rows.push_back(field.at_nodes[node]);
  for (const Variable variable : variables_) {
    const bool is_defined =
        mesh_.nodes.has(variable) && mesh_.nodes[variable].version_count(node) > 0;
    rows.push_back(is_defined ? mesh_.nodes[variable].value(node) : undefined);
  }
  if (!mesh_.nodes.fibres.empty()) rows.insert(rows.end(), 3, undefined);
}

const std::vector<double>& VtkSampler::sample(Index element) {
  map_.move_to(element);
  std::vector<std::vector<double>> columns;
  std::vector<double> parameters;
  for (const SolvedField& field : subject_.fields) {
    std::vector<double>& column = columns.emplace_back(map_.point_count(), undefined);
    if (!field.gather(element, parameters)) continue;
    for (int point = 0; point < map_.point_count(); ++point) {
      column[point] = std::inner_product(parameters.begin(), parameters.end(),
                                         map_.shapes().values(point).begin(), 0.0);
    }
  }
  for (const Variable variable : variables_)
    columns.push_back(map_.values(variable).value_or(std::vector(map_.point_count(), undefined)));

  rows_.clear();
  for (int point = 0; point < map_.point_count(); ++point) {
    const Point position = mesh_.system_of(element).to_cartesian(map_.coordinates(point));
    rows_.insert(rows_.end(), position.begin(), position.end());
    for (const std::vector<double>& column : columns) rows_.push_back(column[point]);
    if (mesh_.nodes.fibres.empty()) continue;
    const std::size_t first = subject_.fields.size();
    const double imbrication = mesh_.nodes.fibres.size() > 1 ? columns[first + 1][point] : 0;
    const Point direction = fibre_direction(element, point, {columns[first][point], imbrication});
    rows_.insert(rows_.end(), direction.begin(), direction.end());
  }
  return rows_;
}

// f = cos beta (cos alpha f0 + sin alpha g0) - sin beta h0, for fibre and imbrication angles alpha
// and beta. On a line the fibre is the tangent.
Point VtkSampler::fibre_direction(Index element, int point, const std::array<double, 2>& angles) {
  const std::array<Point, 3> tangents = map_.at(point).tangents;
  if (mesh_.basis_of(element).dimension == 1) return unit(tangents[0]);
  std::optional<std::array<Point, 3>> axes = reference_axes(tangents);
  if (!axes) {
    inner_map_.move_to(element);
    axes = reference_axes(inner_map_.at(point).tangents);
  }
  if (!axes) return {undefined, undefined, undefined};
  auto [f, g, h] = *axes;
  if (mesh_.nodes.coordinate_count == 2) {
    h = {0, 0, 1};
    g = cross(h, f);
  }
  const auto [alpha, beta] = angles;
  return std::cos(beta) * (std::cos(alpha) * f + std::sin(alpha) * g) - std::sin(beta) * h;
}

}  // namespace femish
