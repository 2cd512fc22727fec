#include "mesh/editing/refine_nodes.hpp"

#include <algorithm>
#include <cmath>

#include "core/distance.hpp"
#include "mesh/editing/nodal_derivatives.hpp"
#include "mesh/geometry/element_values.hpp"

namespace femish {
namespace {

// How nearly cm wants positions, values and derivatives to agree, relative to their size.
constexpr double agreement = 1e-4;

template <class Slot>
bool agrees(const VersionRequest& request, Slot slot) {
  for (int place = 0; place < size_of(request.slots); ++place) {
    const double wanted = request.slots[place];
    const double held = place == 0 && request.wraps ? nearest_turn(slot(0), wanted) : slot(place);
    if (std::abs(held - wanted) > agreement * (std::abs(wanted) + agreement) + request.rounding)
      return false;
  }
  return true;
}

}  // namespace

GrowingNodes::GrowingNodes(const Mesh& mesh) : mesh_(mesh) {
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    positions_.push_back(mesh.position(node));
    regions_.push_back(mesh.nodes.regions_of(node));
  }
  for (const Variable variable : mesh.nodes.variables())
    versions_[variable].slot_count = slots_in_use(mesh, variable);
}

// Regions that merely touch stay apart. So do the two lips of a slit, whose edges have their ends
// in the same places but at different nodes.
bool GrowingNodes::can_share(const NodeRequest& request, Index node, double tolerance) const {
  const auto [start, end] = request.ends;
  if ((regions_[node] & regions_[start] & regions_[end]) == 0) return false;
  if (node < mesh_.nodes.size()) return true;
  const auto [first, last] = added_[node - mesh_.nodes.size()].ends;
  if (std::minmax(start, end) == std::minmax(first, last)) return true;
  const auto meet = [&](Index a, Index b) {
    return distance(position(a), position(b)) <= tolerance;
  };
  return !(meet(start, first) && meet(end, last)) && !(meet(start, last) && meet(end, first));
}

Index GrowingNodes::node_for(const NodeRequest& request, std::span<const Index> own,
                             double spacing) {
  // cm's tolerance grows with the distance from the origin, so it is held well below the spacing.
  const double size = length(request.position);
  const double radius = std::max({spacing / 100, 1e-15 * size, 1e-100});
  const double tolerance = std::min(radius, agreement * std::max(size, spacing));
  const auto gap = [&](Index node) { return distance(position(node), request.position); };
  for (const std::span<const Index> nodes : {std::span<const Index>(request.ends), own}) {
    for (const Index node : nodes) {
      if (gap(node) <= tolerance) return node;
    }
  }

  Index nearest = no_index;
  for (const Index node : positions_.within(radius, request.position)) {
    if (gap(node) > tolerance || !can_share(request, node, tolerance)) continue;
    if (nearest == no_index || gap(node) <= gap(nearest)) nearest = node;
  }
  if (nearest == no_index) {
    nearest = positions_.size();
    positions_.push_back(request.position);
    regions_.push_back(0);
    added_.push_back(request);
  }
  regions_[nearest] |= static_cast<RegionSet>(1U << request.region);
  return nearest;
}

int GrowingNodes::version_for(Variable variable, Index node, const VersionRequest& request) {
  const NodalVariable& old = mesh_.nodes[variable];
  int version = 0;
  for (; node < mesh_.nodes.size() && version < old.version_count(node); ++version) {
    if (agrees(request, [&](int place) { return old.slot(node, version, place); })) return version;
  }

  Versions& added = versions_[variable];
  added.first.resize(positions_.size(), no_index);
  Index* link = &added.first[node];
  for (; *link != no_index; link = &added.next[*link], ++version) {
    const double* slots = &added.slots[Offset{*link} * added.slot_count];
    if (agrees(request, [&](int place) { return slots[place]; })) return version;
  }
  *link = size_of(added.next);
  added.next.push_back(no_index);
  added.slots.insert(added.slots.end(), request.slots.begin(), request.slots.end());
  added.slots.resize(added.next.size() * added.slot_count);
  return version;
}

void GrowingNodes::finish(Variable variable, NodalVariable& result) const {
  const NodalVariable& old = mesh_.nodes[variable];
  const Versions& added = versions_[variable];
  result.slot_count = added.slot_count;
  std::vector<double> slots;
  for (Index node = 0; node < positions_.size(); ++node) {
    slots.clear();
    const bool is_old = node < mesh_.nodes.size();
    for (int version = 0; is_old && version < old.version_count(node); ++version) {
      for (int place = 0; place < added.slot_count; ++place)
        slots.push_back(old.slot(node, version, place));
    }
    Index link = node < size_of(added.first) ? added.first[node] : no_index;
    for (; link != no_index; link = added.next[link]) {
      const auto start = added.slots.begin() + Offset{link} * added.slot_count;
      slots.insert(slots.end(), start, start + added.slot_count);
    }

    // No element interpolates the variable from this node, so it is filled in from the ends.
    if (slots.empty() && !is_old) {
      const NodeRequest& request = added_[node - mesh_.nodes.size()];
      const auto [start, end] = request.ends;
      const bool is_defined = old.version_count(start) > 0 && old.version_count(end) > 0;
      for (int place = 0; is_defined && place < added.slot_count; ++place) {
        slots.push_back(
            std::lerp(old.slot(start, 0, place), old.slot(end, 0, place), request.fraction));
      }
      if (is_defined && variable.kind == Variable::Kind::coordinate)
        slots[0] = request.coordinates[variable.component];
    }
    std::ranges::copy(slots, result.add_node(size_of(slots) / added.slot_count).begin());
  }
}

Nodes GrowingNodes::finished(std::span<const Index> new_numbers) const {
  const Nodes& old = mesh_.nodes;
  Nodes nodes(old.coordinate_count);
  for (Index node = 0; node < positions_.size(); ++node) {
    nodes.add_number(node < old.size() ? old.numbers[node] : new_numbers[node - old.size()],
                     regions_[node]);
  }
  for (const Variable variable : old.variables()) finish(variable, nodes[variable]);
  return nodes;
}

}  // namespace femish
