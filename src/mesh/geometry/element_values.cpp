#include "mesh/geometry/element_values.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace femish {
namespace {

constexpr double turn = 2 * std::numbers::pi;

}  // namespace

ElementValues::ElementValues(const Mesh& mesh) : mesh_(mesh) {
  for (const Basis& basis : mesh.bases) {
    Layout& layout = layouts_.emplace_back(Layout{parameters_of(basis)});
    const std::vector<LocalPlace> places = local_places(basis);
    std::vector<LocalPlace> starts;
    for (int i = 0; i < size_of(layout.parameters); ++i) {
      if (layout.parameters[i].derivative != 0) continue;
      if (const LocalPlace& place = places[layout.parameters[i].node]; place[0] == 0) {
        starts.push_back(place);
        layout.rows.emplace_back();
      }
      layout.rows.back().push_back(i);
    }
    for (const LocalPlace& start : starts) {
      const LocalPlace far{0, basis.steps[1] - start[1], start[2]};
      layout.far_rows.push_back(std::ranges::find(starts, far) - starts.begin());
    }
  }
}

void ElementValues::gather_stored(Variable variable, Index element,
                                  std::vector<double>& values) const {
  const Index basis = mesh_.elements.basis_for(variable, element);
  const std::span<const Index> nodes = mesh_.elements.nodes_for(basis, element);
  const std::span<const Index> versions = mesh_.elements[variable].versions[element];
  const NodalVariable& nodal = mesh_.nodes[variable];
  const std::vector<BasisParameter>& layout = parameters(basis);
  values.resize(layout.size());
  if (layout.size() == nodes.size() && nodal.version_starts.empty()) {
    for (std::size_t i = 0; i < nodes.size(); ++i)
      values[i] = nodal.slots[Offset{nodes[i]} * nodal.slot_count];
    return;
  }
  for (std::size_t i = 0; i < layout.size(); ++i) {
    const int local = layout[i].node;
    values[i] = nodal.slot(nodes[local], versions.empty() ? 0 : versions[local], layout[i].slot);
  }
}

void ElementValues::gather(Variable variable, Index element, std::vector<double>& values) const {
  gather_stored(variable, element, values);
  const Index basis = mesh_.elements.basis_for(variable, element);
  const CoordinateSystem& system = mesh_.system_of(element);
  if (variable.kind == Variable::Kind::coordinate && variable.component == system.theta_axis()) {
    unwrap(basis, element, values);
  } else if (variable.kind == Variable::Kind::coordinate && system.is_angle(variable.component)) {
    for (const std::vector<int>& row : layouts_[basis].rows) {
      for (const int i : row) values[i] = without_added_turn(values[i]);
    }
  } else if (variable.kind == Variable::Kind::coordinate && variable.component == 0 &&
             system.radial_interpolation != 1) {
    double first = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool is_value = parameters(basis)[i].slot == 0;
      if (is_value) first = values[i];
      values[i] = is_value ? system.radial_quantity(first) : values[i] * system.radial_slope(first);
    }
  }
  const std::span<const double> factors = mesh_.elements.scale_factors_for(basis, element);
  for (std::size_t i = 0; i < factors.size(); ++i) values[i] *= factors[i];
}

void ElementValues::unwrap(Index basis, Index element, std::vector<double>& theta) const {
  const CoordinateSystem& system = mesh_.system_of(element);
  const Layout& layout = layouts_[basis];
  if (mesh_.bases[basis].simplex_dimension > 0) {
    for (const std::vector<int>& row : layout.rows) {
      for (const int i : row) theta[i] = nearest_turn(theta[i], theta[0]);
    }
    return;
  }

  std::vector<double> angles;
  std::vector<double> means;
  for (const std::vector<int>& row : layout.rows) {
    angles.clear();
    for (const int i : row) angles.push_back(theta[i]);
    unwrap_along_xi1(angles, system.theta_sense());
    for (std::size_t i = 0; i < row.size(); ++i) theta[row[i]] = angles[i];
    means.push_back((angles.front() + angles.back()) / 2);
  }

  // A prolate element's rows are brought to one branch. cm leaves those of other systems apart.
  const double highest = *std::max_element(means.begin(), means.end());
  for (std::size_t row = 0; row < means.size() && system.kind == CoordinateSystem::Kind::prolate;
       ++row) {
    const double shift = turn * std::ceil((highest - means[row]) / turn - 0.5 - 1e-10);
    for (const int i : layout.rows[row]) theta[i] += shift;
  }

  // A node repeated at a sphere's pole takes theta from the far edge of the element.
  if (system.kind != CoordinateSystem::Kind::spherical) return;
  const std::span<const Index> nodes = mesh_.elements.nodes_for(basis, element);
  for (std::size_t row = 0; row < layout.rows.size(); ++row) {
    const std::vector<int>& own = layout.rows[row];
    const std::size_t far = layout.far_rows[row];
    const Index node = nodes[layout.parameters[own.front()].node];
    const bool is_pole = own.size() > 1 && node == nodes[layout.parameters[own.back()].node] &&
                         system.is_on_axis(mesh_.nodes.coordinates_of(node));
    if (!is_pole || far >= layout.rows.size() || layout.rows[far].size() != own.size()) continue;
    for (std::size_t i = 0; i < own.size(); ++i) theta[own[i]] = theta[layout.rows[far][i]];
  }
}

// Turns are only ever added, so a decreasing row is walked from its end.
void unwrap_along_xi1(std::span<double> angles, double sense) {
  constexpr double tolerance = 1e-10;
  if (sense < 0) std::reverse(angles.begin(), angles.end());
  for (std::size_t i = 1; i < angles.size(); ++i) {
    const double shortfall = angles[i - 1] + tolerance - angles[i];
    if (shortfall >= 0) angles[i] += turn * std::floor(shortfall / turn + 1);
  }
  if (sense < 0) std::reverse(angles.begin(), angles.end());
}

double without_added_turn(double angle) { return angle > 0.625 * turn ? angle - turn : angle; }

double nearest_turn(double angle, double near) { return near + std::remainder(angle - near, turn); }

}  // namespace femish
