#include "physics/dofs.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>

#include "core/error.hpp"
#include "mesh/topology.hpp"
#include "physics/problem.hpp"

namespace femish {
namespace {

Error too_many_dofs() {
  return Error("The problem has more than 2^31 dofs").to_fix("use a coarser mesh");
}

// A parameter, and the local nodes reached from its own by crossing the element in any set of
// directions.
struct Reach {
  BasisParameter parameter;
  LocalPlace place;
  std::array<int, 8> across;
};

std::vector<Reach> reaches_of(const Basis& basis) {
  const std::vector<LocalPlace> places = local_places(basis);
  std::vector<Reach> reaches;
  for (const BasisParameter& parameter : parameters_of(basis)) {
    Reach& reach = reaches.emplace_back(Reach{parameter, places[parameter.node]});
    for (unsigned directions = 0; directions <= parameter.derivative; ++directions) {
      LocalPlace place = reach.place;
      for (int i = 0; i < 3; ++i) {
        if (((directions & parameter.derivative) >> i & 1) != 0) place[i] = 1 - place[i];
      }
      reach.across[directions] = parameter.derivative == 0 ? parameter.node : node_at(basis, place);
    }
  }
  return reaches;
}

// Finds each parameter's place among its node's dofs.
class DofFinder {
 public:
  DofFinder(const Mesh& mesh, const Problem& problem)
      : mesh_(mesh),
        problem_(problem),
        counts_(mesh.nodes.size() + 1),
        is_irregular_(mesh.nodes.size()) {
    for (const Basis& basis : mesh.bases) reaches_.push_back(reaches_of(basis));
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      if (mesh.elements.region_of(element) == problem.region &&
          mesh.bases[problem.basis_in(mesh, element)].has_slopes())
        mark_irregular(element);
    }
  }

  const std::vector<Reach>& reaches(Index basis) const { return reaches_[basis]; }
  bool is_irregular(Index node) const { return is_irregular_[node]; }

  /// The place, and the factor in place of `scale_factor`.
  std::pair<Index, double> find(Index element, Index node, const Reach& reach,
                                double scale_factor) {
    Index& count = counts_[node + 1];
    if (reach.parameter.derivative == 0 || !is_irregular_[node]) {
      count = std::max(count, reach.parameter.slot + 1);
      return {reach.parameter.slot, reach.parameter.derivative == 0 ? 1 : scale_factor};
    }
    return along_entity(element, reach, count);
  }

  /// Where each node's dofs start.
  std::vector<Index> starts() && {
    if (std::accumulate(counts_.begin(), counts_.end(), Offset{0}) >
        std::numeric_limits<Index>::max())
      throw too_many_dofs();
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    return std::move(counts_);
  }

 private:
  std::span<const Index> nodes_of(Index element) const {
    return mesh_.elements.nodes_for(problem_.basis_in(mesh_, element), element);
  }

  void mark_irregular(Index element) {
    const std::span<const Index> nodes = nodes_of(element);
    for (const Index node : nodes) {
      bool is_irregular =
          std::count(nodes.begin(), nodes.end(), node) > 1 && !can_circle(mesh_, element, node);
      for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis) {
        is_irregular = is_irregular || mesh_.nodes.coordinates[axis].version_count(node) > 1;
      }
      if (is_irregular) is_irregular_[node] = true;
    }
  }

  // The dof is the xi derivative away from the node, and is known by the nodes that it points to.
  // Along a collapsed edge or face it is 0.
  std::pair<Index, double> along_entity(Index element, const Reach& reach, Index& count) {
    const unsigned derivative = reach.parameter.derivative;
    const auto node = [&](unsigned directions) {
      return nodes_of(element)[reach.across[directions]];
    };
    std::array<Offset, 5> key{node(0), node(derivative), -1, -1, -1};
    double sign = 1;
    for (int i = 0; i < 3; ++i) {
      const unsigned direction = 1U << i;
      if ((derivative & direction) == 0) continue;
      bool is_collapsed = true;
      bool circles = false;
      for (unsigned others = 0; others <= derivative; ++others) {
        is_collapsed =
            is_collapsed && node(others & derivative) == node((others & derivative) ^ direction);
        circles = circles || (i == 0 && can_circle(mesh_, element, node(others & derivative)));
      }
      if (is_collapsed && !circles) return {0, 0};
      key[2 + i] = Offset{2} * node(direction) + (circles ? reach.place[i] : 0);
      if (reach.place[i] != 0) sign = -sign;
    }
    std::sort(key.begin() + 2, key.end());
    count = std::max(count, 1);
    const auto [known, is_new] = entities_.try_emplace(key, count);
    if (is_new) ++count;
    return {known->second, sign};
  }

  const Mesh& mesh_;
  const Problem& problem_;
  std::vector<std::vector<Reach>> reaches_;
  std::vector<Index> counts_;
  std::vector<bool> is_irregular_;
  std::map<std::array<Offset, 5>, Index> entities_;
};

std::array<int, 3> versions_at(const Mesh& mesh, Index element, int local_node) {
  std::array<int, 3> versions{};
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    const std::span<const Index> used = mesh.elements.coordinates[axis].versions[element];
    if (local_node < size_of(used)) versions[axis] = used[local_node];
  }
  return versions;
}

bool parameters_are_nodes(const Mesh& mesh, const Problem& problem) {
  const Elements& elements = mesh.elements;
  if (mesh.regions.size() > 1 || !problem.bases.empty() ||
      std::ranges::any_of(mesh.bases, &Basis::has_slopes))
    return false;
  std::vector<char> is_used(mesh.nodes.size());
  char* const used = is_used.data();
  for (const Index node : elements.nodes.items) used[node] = 1;
  return std::ranges::count(is_used, 0) == 0;
}

}  // namespace

Dofs::Dofs(const Mesh& mesh, const Problem& problem, MeshLife life)
    : component_count_(problem.component_count) {
  if (parameters_are_nodes(mesh, problem)) {
    starts_ = first_indices(mesh.nodes.size() + 1);
    node_of_ = first_indices(mesh.nodes.size());
    if (life == MeshLife::stays) lent_ = &mesh.elements.nodes;
    if (life == MeshLife::passes) of_elements_ = mesh.elements.nodes;
  } else {
    number_parameters(mesh, problem);
  }
  if (Offset{parameter_count()} * component_count_ > std::numeric_limits<Index>::max())
    throw too_many_dofs();
}

void Dofs::number_parameters(const Mesh& mesh, const Problem& problem) {
  DofFinder finder(mesh, problem);
  std::vector<double> factors;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.elements.region_of(element) == problem.region) {
      const Index basis = problem.basis_in(mesh, element);
      const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
      const std::span<const double> scale_factors = mesh.elements.scale_factors_for(basis, element);
      factors.clear();
      for (const Reach& reach : finder.reaches(basis)) {
        const auto [local_node, slot, derivative] = reach.parameter;
        const Index node = nodes[local_node];
        const double scale_factor = scale_factors.empty() ? 1 : scale_factors[factors.size()];
        const auto [place, factor] = finder.find(element, node, reach, scale_factor);
        of_elements_.items.push_back(place);
        factors.push_back(factor);
        if (derivative == 0 || !finder.is_irregular(node)) continue;
        std::vector<std::vector<Link>>& slots = irregular_[node];
        slots.resize(std::max(size_of(slots), slot + 1));
        if (factor != 0 && scale_factor != 0)
          slots[slot].push_back(
              {place, factor / scale_factor, versions_at(mesh, element, local_node)});
      }
      if (std::any_of(factors.begin(), factors.end(), [](double factor) { return factor != 1; })) {
        factors_.append_at(element, factors);
      }
    }
    of_elements_.starts.push_back(std::ssize(of_elements_.items));
  }

  std::vector<std::vector<BasisParameter>> parameters;
  for (const Basis& basis : mesh.bases) parameters.push_back(parameters_of(basis));
  starts_ = std::move(finder).starts();
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (of_elements_[element].empty()) continue;
    const Index basis = problem.basis_in(mesh, element);
    const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
    const BasisParameter* parameter = parameters[basis].data();
    for (Index& place : of_elements_.writable(element)) place += starts_[nodes[parameter++->node]];
  }
  for (Index node = 0; node < mesh.nodes.size(); ++node) node_of_.resize(starts_[node + 1], node);
}

void Dofs::gather(Index element, std::span<const double> values, int width,
                  std::vector<double>& local) const {
  const std::span<const Index> parameters = of_elements()[element];
  const std::span<const double> scales = factors_[element];
  local.clear();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    for (const double value : values.subspan(Offset{parameters[i]} * width, width))
      local.push_back(scales.empty() ? value : scales[i] * value);
  }
}

std::vector<Dofs::Link> Dofs::links(Index node, int slot, int axis, int version) const {
  if (slot >= slot_count(node)) return {};
  if (slot == 0 || !irregular_.contains(node)) return {{starts_[node] + slot, 1, {}}};
  std::vector<Link> found = irregular_.at(node)[slot];
  std::erase_if(found,
                [&](const Link& link) { return version >= 0 && link.versions[axis] != version; });
  for (Link& link : found) link.parameter += starts_[node];
  return found;
}

int Dofs::slot_count(Index node) const {
  const auto irregular = irregular_.find(node);
  return irregular == irregular_.end() ? starts_[node + 1] - starts_[node]
                                       : size_of(irregular->second);
}

}  // namespace femish
