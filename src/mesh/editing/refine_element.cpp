#include "mesh/editing/refine_element.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "core/distance.hpp"
#include "mesh/editing/nodal_derivatives.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish {
namespace {

constexpr int none = SplitPattern::none;

}  // namespace

ElementSplitter::ElementSplitter(const Mesh& mesh, GrowingNodes& nodes, Cut cut,
                                 bool zeroes_cross_derivatives)
    : mesh_(mesh),
      nodes_(nodes),
      cut_(cut),
      zeroes_cross_derivatives_(zeroes_cross_derivatives),
      values_(mesh),
      variables_(mesh.nodes.variables()),
      plans_(mesh.bases.size()) {}

ElementSplitter::Plan& ElementSplitter::plan(Index basis) {
  if (plans_[basis]) return *plans_[basis];
  SplitPattern made(mesh_.bases[basis], cut_);
  Quadrature points;
  for (const SplitPattern::Site& site : made.sites) points.push_back({site.xi, 1});
  plans_[basis] = std::make_unique<Plan>(
      Plan{std::move(made), ElementMap(mesh_, [points](const Basis&) { return points; })});
  return *plans_[basis];
}

std::span<ElementRecord> ElementSplitter::split(Index element, std::vector<CutEdge>& cut_edges) {
  element_ = element;
  parent_ = mesh_.elements.record(element);
  parent_.nodes.resize(mesh_.bases.size());
  parent_.scale_factors.assign(mesh_.bases.size(), {});
  const Index own = mesh_.elements.bases[element];
  const Basis& shape = mesh_.bases[own];
  const SplitPattern& own_pattern = pattern(own);
  children_.assign(own_pattern.children.size(), parent_);
  plan(own).map.move_to(element);
  const double least_spacing = spacing();

  const auto split_basis = [&](Index basis) {
    place_nodes(basis, least_spacing);
    for (const Variable variable : variables_) {
      if (mesh_.elements.basis_for(variable, element) == basis) interpolate(variable, basis);
    }
    share_factors(basis);
  };
  split_basis(own);

  const bool can_wrap = !mesh_.system_of(element).is_cartesian() && shape.is_box();
  for (int site = 0; site < size_of(own_pattern.sites); ++site) {
    if (own_pattern.sites[site].cut_edge == none) continue;
    const Edge& edge = own_pattern.edges[own_pattern.sites[site].cut_edge];
    cut_edges.push_back({parent_.nodes[own][edge.nodes.front()],
                         parent_.nodes[own][edge.nodes.back()], site_nodes_[site],
                         can_wrap && edge.direction == 0});
  }

  // A node list may be held for a basis that nothing uses yet.
  for (Index basis = 0; basis < size_of(mesh_.bases); ++basis) {
    const Basis& other = mesh_.bases[basis];
    if (basis == own) continue;
    const bool fits = other.has_nodes() && !other.collapse.exists() &&
                      other.dimension == shape.dimension &&
                      other.simplex_dimension == shape.simplex_dimension;
    if (fits && (!parent_.nodes[basis].empty() || uses_basis(mesh_.elements, element, basis))) {
      plan(basis).map.move_to(element);
      split_basis(basis);
    } else {
      for (ElementRecord& child : children_) child.nodes[basis].clear();
    }
  }
  return children_;
}

// From the shortest edge that is not collapsed. A whole circle has no edge with two ends.
double ElementSplitter::spacing() {
  const Plan& own = plan(mesh_.elements.bases[element_]);
  const std::span<const Index> nodes = mesh_.elements.nodes[element_];
  const auto chord = [&](const Edge& edge) {
    return distance(nodes_.position(nodes[edge.nodes.back()]),
                    nodes_.position(nodes[edge.nodes.front()]));
  };
  double longest = mesh_.system_of(element_).is_cartesian() ? 0 : length(own.map.at(0).tangents[0]);
  for (const Edge& edge : own.pattern.edges) longest = std::max(longest, chord(edge));
  double shortest = longest;
  for (const Edge& edge : own.pattern.edges) {
    if (chord(edge) > 1e-10 * longest) shortest = std::min(shortest, chord(edge));
  }
  return shortest * std::min(cut_.at, 1 - cut_.at) /
         std::ranges::max(mesh_.basis_of(element_).steps);
}

void ElementSplitter::place_nodes(Index basis, double least_spacing) {
  const Plan& made = plan(basis);
  const std::span<const Index> old = mesh_.elements.nodes_for(basis, element_);
  site_nodes_.resize(made.pattern.sites.size());
  site_units_.assign(made.pattern.sites.size(), {1, 1, 1});
  for (int i = 0; i < size_of(site_nodes_); ++i) {
    const SplitPattern::Site& site = made.pattern.sites[i];
    if (site.old_node != none) {
      site_nodes_[i] = old[site.old_node];
      continue;
    }
    const MappedPoint point = made.map.at(i);
    const NodeRequest request{point.position,
                              made.map.coordinates(i),
                              {old[site.ends[0]], old[site.ends[1]]},
                              site.fraction,
                              parent_.region};
    site_nodes_[i] = nodes_.node_for(request, mesh_.elements.nodes[element_], least_spacing);
    if (mesh_.bases[basis].has_slopes()) find_units(basis, i, point);
  }
  for (std::size_t child = 0; child < children_.size(); ++child) {
    std::vector<Index>& list = children_[child].nodes[basis];
    list.clear();
    for (const int site : made.pattern.children[child].sites) list.push_back(site_nodes_[site]);
  }
}

// With factors from arc length, derivatives are stored for unit length. With other factors they
// keep the scale of those at the ends of their row, so that neighbours of different sizes agree on
// them; but along the cut's direction, factors that are read in start afresh from 1, as in cm.
void ElementSplitter::find_units(Index basis, int site, const MappedPoint& point) {
  const Scaling scaling = mesh_.bases[basis].scaling;
  const std::span<const double> factors = mesh_.elements.scale_factors_for(basis, element_);
  const SplitPattern::Site& place = pattern(basis).sites[site];
  for (int direction = 0; direction < 3; ++direction) {
    const std::vector<int>& slopes = place.end_slopes[direction];
    double unit = 1;
    if (scaling >= Scaling::arc_length) {
      unit = length(point.tangents[direction]);
    } else if (!factors.empty() && !slopes.empty() &&
               (direction != cut_.direction || scaling == Scaling::angle)) {
      unit = std::lerp(factors[slopes.front()], factors[slopes.back()], place.fraction);
    }
    site_units_[site][direction] = std::abs(unit) < 1e-8 ? 1 : unit;
  }
}

// Fills `slots_`. Values are summed as differences, which keeps the digits of a mesh far out.
void ElementSplitter::evaluate(const SplitPattern& made, const SplitPattern::Child& child,
                               int node) {
  slots_.clear();
  for (int i = made.first_parameters[node]; i < made.first_parameters[node + 1]; ++i) {
    const unsigned derivative = made.parameters[i].derivative;
    double sum = 0;
    for (const auto [parameter, weight] : child.terms[i]) {
      const bool is_value = made.parameters[parameter].derivative == 0;
      sum += weight * (parameters_[parameter] - (is_value ? parameters_[0] : 0));
    }
    if (derivative == 0) sum += parameters_[0];
    if (zeroes_cross_derivatives_ && std::popcount(derivative) > 1) sum = 0;
    slots_.push_back(sum / product(site_units_[child.sites[node]], derivative));
  }
}

// Takes whole turns off theta, and says whether they are of no account. Cylindrical and spherical
// elements unwrap each row along xi1 from its own start, so the starts must stay on one branch.
bool ElementSplitter::reduce_theta(const SplitPattern& made, const SplitPattern::Site& site) {
  constexpr double turn = 2 * std::numbers::pi;
  const bool is_free =
      !site.starts_row || mesh_.system_of(element_).kind == CoordinateSystem::Kind::prolate;
  double least = slots_[0];
  if (!is_free) {
    const Index basis = mesh_.elements.basis_for(Variable::coordinate(1), element_);
    if (cut_.direction != 0) return false;
    for (int other = 0; other < size_of(made.sites); ++other) {
      if (made.sites[other].starts_row && made.sites[other].xi[0] > 0)
        least = std::min(least, plan(basis).map.coordinates(other)[1]);
    }
  }
  const double turns = std::floor(least / turn + 1e-12);
  if (turns > 0) slots_[0] = std::max(0.0, slots_[0] - turns * turn);
  return is_free;
}

void ElementSplitter::interpolate(Variable variable, Index basis) {
  const SplitPattern& made = pattern(basis);
  const CoordinateSystem& system = mesh_.system_of(element_);
  const int axis = variable.kind == Variable::Kind::coordinate ? variable.component : 3;
  values_.gather(variable, element_, parameters_);
  double largest = 0;
  for (const double value : parameters_) largest = std::max(largest, std::abs(value));

  // A quadratic Hermite child that has a slope at the cut goes first, so the other can share it.
  const bool goes_backwards = mesh_.bases[basis].slopes[cut_.direction] == Slopes::at_start;
  const std::vector<Index>& old_versions = parent_[variable].versions;
  for (std::size_t turn = 0; turn < children_.size(); ++turn) {
    const std::size_t i = goes_backwards ? 1 - turn : turn;
    const SplitPattern::Child& child = made.children[i];
    std::vector<Index>& versions = children_[i][variable].versions;
    versions.assign(child.sites.size(), 0);
    for (int node = 0; node < size_of(versions); ++node) {
      const SplitPattern::Site& site = made.sites[child.sites[node]];
      if (site.old_node != none) {
        if (!old_versions.empty()) versions[node] = old_versions[site.old_node];
        continue;
      }
      evaluate(made, child, node);
      if (axis == 0 && system.radial_interpolation != 1) {
        slots_[0] = system.first_coordinate(slots_[0]);
        const double slope = system.radial_slope(slots_[0]);
        for (double& derivative : std::span(slots_).subspan(1))
          derivative = slope == 0 ? 0 : derivative / slope;
      }
      const bool wraps = axis == system.theta_axis() && reduce_theta(made, site);
      versions[node] = nodes_.version_for(variable, site_nodes_[child.sites[node]],
                                          {slots_, 1e-12 * largest, wraps});
    }
  }
}

// Factors that give each child exactly its part of the parent.
void ElementSplitter::share_factors(Index basis) {
  const Basis& functions = mesh_.bases[basis];
  if (!functions.has_slopes() || functions.scaling == Scaling::unit) return;
  const SplitPattern& made = pattern(basis);
  const std::span<const double> old = mesh_.elements.scale_factors_for(basis, element_);
  for (std::size_t i = 0; i < children_.size(); ++i) {
    const SplitPattern::Child& child = made.children[i];
    for (int place = 0; place < size_of(made.parameters); ++place) {
      const BasisParameter& parameter = made.parameters[place];
      const int site = child.sites[parameter.node];
      double factor = product(site_units_[site], parameter.derivative);
      if (made.sites[site].old_node != none && !old.empty())
        factor = old[child.terms[place].front().parameter];
      if ((parameter.derivative >> cut_.direction & 1) != 0) factor *= child.width;
      children_[i].scale_factors[basis].push_back(factor);
    }
  }
}

}  // namespace femish
