#include "fem/dofs/space.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "basis/auxiliary.hpp"
#include "core/error.hpp"
#include "fem/dofs/derivative_entity.hpp"
#include "fem/problem/problem.hpp"

namespace femish {
namespace {

std::array<int, 3> versions_at(const Mesh& mesh, Index element, int local_node) {
  std::array<int, 3> versions{};
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    const std::span<const Index> used = mesh.elements.coordinates[axis].versions[element];
    if (local_node < size_of(used)) versions[axis] = used[local_node];
  }
  return versions;
}

bool parameters_are_nodes(const Mesh& mesh, const Problem& problem) {
  if (mesh.regions.size() > 1 || !problem.bases.empty() ||
      std::ranges::any_of(mesh.bases, &Basis::has_slopes))
    return false;
  std::vector<char> is_used(mesh.nodes.size());
  char* const used = is_used.data();
  for (const Index node : mesh.elements.nodes.items) used[node] = 1;
  return std::ranges::count(is_used, 0) == 0;
}

void require_countable(Offset dof_count) {
  if (dof_count > std::numeric_limits<Index>::max())
    throw Error("The problem has more than 2^31 dofs").to_fix("use a coarser mesh");
}

}  // namespace

/// Finds where one field's local parameters lie among the slots of their nodes.
class Space::Placer {
 public:
  struct Place {
    Index node;
    int version;
    int slot;
    double factor;
  };

  Placer(const Mesh& mesh, const Field& field)
      : mesh_(mesh), field_(field), entity_counts_(mesh.nodes.size()) {
    for (Index element = 0; element < mesh.elements.size() && field.is_continuous; ++element) {
      const Field::Interpolation own = field.in(element);
      if (own.basis != nullptr && own.basis->has_slopes()) mark_irregular(element, own.nodes);
    }
  }

  /// Calls `visit(place, parameter, scale_factor)` for each of the element's nodal parameters.
  template <class Visit>
  void for_each_in(Index element, Visit visit) {
    const Field::Interpolation own = field_.in(element);
    if (own.basis == nullptr) return;
    std::vector<Reach>& reaches = reaches_[own.basis];
    if (reaches.empty()) reaches = reaches_of(*own.basis);
    for (std::size_t i = 0; i < reaches.size(); ++i) {
      const BasisParameter& parameter = reaches[i].parameter;
      const double scale_factor = own.scale_factors.empty() ? 1 : own.scale_factors[i];
      Place place{own.nodes[parameter.node],
                  own.versions.empty() ? 0 : own.versions[parameter.node], parameter.slot,
                  field_.is_continuous && parameter.derivative == 0 ? 1 : scale_factor};
      if (parameter.derivative != 0 && is_irregular(place.node))
        put_on_entity(entity_along(mesh_, element, own.nodes, reaches[i]), place);
      visit(place, parameter, scale_factor);
    }
  }

  bool is_irregular(Index node) const { return entity_counts_[node] > 0; }

 private:
  void mark_irregular(Index element, std::span<const Index> nodes) {
    for (const Index node : nodes) {
      bool is_split = std::ranges::count(nodes, node) > 1 && !can_circle(mesh_, element, node);
      for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis)
        is_split = is_split || mesh_.nodes.coordinates[axis].version_count(node) > 1;
      if (is_split) entity_counts_[node] = 1;
    }
  }

  // The dof is the xi derivative away from the node. Along a collapsed edge or face it is 0.
  void put_on_entity(const std::optional<DerivativeEntity>& entity, Place& place) {
    place.slot = 0;
    place.factor = entity ? entity->sign : 0;
    if (!entity) return;
    const auto [known, is_new] = slots_.try_emplace(entity->key, entity_counts_[place.node]);
    if (is_new) ++entity_counts_[place.node];
    place.slot = known->second;
  }

  const Mesh& mesh_;
  const Field& field_;
  std::map<const Basis*, std::vector<Reach>> reaches_;
  std::vector<int> entity_counts_;  ///< by node, with its value; 0 at an ordinary one
  std::map<DerivativeEntity::Key, int> slots_;
};

Space::Space(const Mesh& mesh, std::span<const Field> fields, int component_count)
    : stencils_{.width = component_count} {
  number(mesh, fields);
}

Space::Space(const Mesh& mesh, const Problem& problem, MeshLife life)
    : stencils_{.width = problem.component_count} {
  if (parameters_are_nodes(mesh, problem)) {
    require_countable(Offset{mesh.nodes.size()} * component_count());
    Array<Index>& starts = fields_.emplace_back().starts;
    starts.resize(mesh.nodes.size() + 1);
    std::iota(starts.begin(), starts.end(), 0);
    node_of_.assign(starts.begin(), starts.end() - 1);
    stencils_.point_count = mesh.nodes.size();
    stencils_.points =
        life == MeshLife::passes
            ? std::make_shared<const IndexLists>(mesh.elements.nodes)
            : std::shared_ptr<const IndexLists>(stencils_.points, &mesh.elements.nodes);
    return;
  }
  const auto in = [&](Index element) -> Field::Interpolation {
    if (mesh.elements.region_of(element) != problem.region) return {};
    const Index basis = problem.basis_in(mesh, element);
    return {&mesh.bases[basis],
            mesh.elements.nodes_for(basis, element),
            {},
            mesh.elements.scale_factors_for(basis, element)};
  };
  number(mesh, std::array{Field{.in = in, .is_continuous = true}});
}

void Space::add_parameters(Index node, Offset count) {
  require_countable((parameter_count() + count) * component_count());
  stencils_.point_count += static_cast<Index>(count);
  node_of_.resize(parameter_count(), node);
}

void Space::add_field(const Field& field, std::vector<int> slot_counts) {
  Numbering& numbering = fields_.emplace_back();
  for (Index node = 0; node < size_of(slot_counts); ++node) {
    numbering.starts.push_back(parameter_count());
    add_parameters(node, Offset{slot_counts[node]} *
                             (field.versions != nullptr ? field.versions->version_count(node) : 1));
  }
  numbering.starts.push_back(parameter_count());
  if (field.versions != nullptr) numbering.slot_counts = std::move(slot_counts);
}

void Space::number(const Mesh& mesh, std::span<const Field> fields) {
  using Place = Placer::Place;
  std::vector<Placer> placers;
  for (const Field& field : fields) {
    Placer& placer = placers.emplace_back(mesh, field);
    std::vector<int> slot_counts(mesh.nodes.size(), field.least_slot_count);
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      placer.for_each_in(element, [&](Place place, BasisParameter parameter, double scale_factor) {
        slot_counts[place.node] = std::max(slot_counts[place.node], place.slot + 1);
        if (parameter.derivative == 0 || !placer.is_irregular(place.node)) return;
        std::vector<std::vector<Link>>& slots = irregular_[place.node];
        slots.resize(std::max(size_of(slots), parameter.slot + 1));
        if (place.factor == 0 || scale_factor == 0) return;
        slots[parameter.slot].push_back(
            {place.slot, place.factor / scale_factor, versions_at(mesh, element, parameter.node)});
      });
    }
    add_field(field, std::move(slot_counts));
  }

  IndexLists points;
  Lists<double> all_factors;
  std::vector<double> factors;
  const Field& last = fields.back();
  if (last.has_element_parameters) auxiliary_starts_.push_back(parameter_count());
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    factors.clear();
    for (std::size_t field = 0; field < fields.size(); ++field) {
      const Numbering& numbering = fields_[field];
      placers[field].for_each_in(element, [&](Place place, BasisParameter, double) {
        const int earlier = place.version > 0 ? numbering.slot_counts[place.node] : 0;
        points.items.push_back(numbering.starts[place.node] + place.version * earlier + place.slot);
        factors.push_back(place.factor);
      });
    }
    if (last.has_element_parameters) {
      // One that stands for the load on a face takes no part in the field.
      const Basis* basis = last.in(element).basis;
      for (int i = 0; basis != nullptr && i < size_of(basis->auxiliary.degrees); ++i) {
        points.items.push_back(parameter_count());
        factors.push_back(loaded_face(basis->auxiliary, i) < 0 ? 1 : 0);
        add_parameters(no_index, 1);
      }
      auxiliary_starts_.push_back(parameter_count());
    }
    points.starts.push_back(std::ssize(points.items));
    if (std::ranges::count(factors, 1.0) < std::ssize(factors))
      all_factors.append_at(element, factors);
  }
  stencils_.points = std::make_shared<const IndexLists>(std::move(points));
  stencils_.factors = std::make_shared<const Lists<double>>(std::move(all_factors));
}

int Space::slot_count(int field, Index node) const {
  const Numbering& numbering = fields_[field];
  if (!numbering.slot_counts.empty()) return numbering.slot_counts[node];
  const auto irregular = irregular_.find(node);
  return irregular == irregular_.end() ? numbering.starts[node + 1] - numbering.starts[node]
                                       : size_of(irregular->second);
}

int Space::version_count(int field, Index node) const {
  const int slots = slot_count(field, node);
  return slots == 0 ? 0 : (fields_[field].starts[node + 1] - fields_[field].starts[node]) / slots;
}

Index Space::dof_of(const NodalParameter& parameter) const {
  const auto [node, field, version, slot] = parameter;
  if (field >= size_of(fields_) || node + 1 >= size_of(fields_[field].starts)) return no_index;
  const int slots = slot_count(field, node);
  const Index place = fields_[field].starts[node] + version * slots + slot;
  return slot < slots && place < fields_[field].starts[node + 1] ? place * component_count()
                                                                 : no_index;
}

std::vector<Space::Link> Space::links(Index node, int slot, int axis, int version) const {
  const Index first = fields_[0].starts[node];
  if (slot >= slot_count(node)) return {};
  if (slot == 0 || !irregular_.contains(node)) return {{first + slot, 1, {}}};
  std::vector<Link> found = irregular_.at(node)[slot];
  std::erase_if(found,
                [&](const Link& link) { return version >= 0 && link.versions[axis] != version; });
  for (Link& link : found) link.parameter += first;
  return found;
}

}  // namespace femish
