#include "physics/fitting/unknowns.hpp"

#include <algorithm>
#include <utility>

#include "basis/polynomials.hpp"
#include "core/marks.hpp"
#include "physics/version_ties.hpp"

namespace femish {
namespace {

// Ties name coordinates, so each variable of a geometric fit takes the place of its own.
int axis_of(const Fit& fit, const FitProblem& problem, int variable) {
  return fit.kind == DataKind::geometry ? problem[variable].column : variable;
}

std::vector<Variable> variables_by_axis(const Mesh& mesh, const Fit& fit,
                                        const FitProblem& problem) {
  std::vector<Variable> variables(fit.kind == DataKind::geometry ? mesh.nodes.coordinate_count
                                                                 : size_of(problem));
  for (int axis = 0; axis < size_of(variables); ++axis) variables[axis].component = axis;
  for (int i = 0; i < size_of(problem); ++i)
    variables[axis_of(fit, problem, i)] = problem[i].stored;
  return variables;
}

VersionTies ties_of(const Mesh& mesh, const Fit& fit, std::span<const Variable> variables,
                    const VersionMapping* mapping) {
  const auto unused = fit.ties_as_cm && fit.kind != DataKind::field
                          ? VersionTies::Unused::pins_node
                          : VersionTies::Unused::follows_node;
  const bool is_always_continuous = !fit.ties_as_cm && fit.kind == DataKind::geometry;
  return {mesh, fit.region, variables, mapping, unused, is_always_continuous};
}

// Counts the nodal parameters of some variables from 0, one variable after another.
class Places {
 public:
  Places(const Nodes& nodes, std::span<const Variable> variables) {
    for (const Variable variable : variables) {
      variables_.push_back(&nodes[variable]);
      starts_.push_back(starts_.back() + size_of(nodes[variable].slots));
    }
  }

  Index size() const { return starts_.back(); }
  Index start(int axis) const { return starts_[axis]; }

  Index operator()(const NodalParameter& parameter) const {
    const NodalVariable& variable = *variables_[parameter.axis];
    return starts_[parameter.axis] + parameter.version * variable.slot_count + parameter.slot +
           static_cast<Index>(variable.at(parameter.node).data() - variable.slots.data());
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (int axis = 0; axis < size_of(variables_); ++axis) {
      const NodalVariable& variable = *variables_[axis];
      for (Index node = 0; node < variable.node_count(); ++node) {
        for (int i = 0; i < size_of(variable.at(node)); ++i)
          visit(NodalParameter{node, axis, i / variable.slot_count, i % variable.slot_count});
      }
    }
  }

 private:
  std::vector<const NodalVariable*> variables_;
  std::vector<Index> starts_{0};
};

// By part and variable: the place and scale factor of each parameter that acts there.
Lists<Unknowns::Share> acting_parameters(const Mesh& mesh, const Fit& fit,
                                         const FitProblem& problem, const Places& places) {
  std::vector<std::vector<BasisParameter>> layouts;
  for (const Basis& basis : mesh.bases) layouts.push_back(parameters_of(basis));
  std::map<std::pair<Index, int>, std::vector<int>> present;  // by basis and side
  Lists<Unknowns::Share> lists;
  std::vector<Unknowns::Share> list;
  for (const auto& [element, side] : fit.parts) {
    for (int variable = 0; variable < size_of(problem); ++variable) {
      const Variable stored = problem[variable].stored;
      const Index basis = mesh.elements.basis_for(stored, element);
      std::vector<int>& functions = present[{basis, side}];
      if (functions.empty())
        functions = ShapePolynomials(mesh.bases[basis], Domain(mesh.bases[basis], side)).present();
      const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
      const std::span<const Index> versions = mesh.elements[stored].versions[element];
      const std::span<const double> factors = mesh.elements.scale_factors_for(basis, element);
      list.clear();
      for (const int function : functions) {
        const BasisParameter& local = layouts[basis][function];
        list.push_back({places({nodes[local.node], axis_of(fit, problem, variable),
                                versions.empty() ? 0 : versions[local.node], local.slot}),
                        factors.empty() ? 1 : factors[function]});
      }
      lists.push_back(list);
    }
  }
  return lists;
}

bool is_fixed(const FitVariable& variable, const NodalParameter& parameter) {
  const auto slots = variable.fixed.find(parameter.node);
  return slots != variable.fixed.end() &&
         std::count(slots->second.begin(), slots->second.end(),
                    parameter.version * FitVariable::most_slots + parameter.slot) > 0;
}

}  // namespace

Unknowns::Unknowns(const Mesh& mesh, const Fit& fit, const FitProblem& problem,
                   const VersionMapping* mapping) {
  const std::vector<Variable> variables = variables_by_axis(mesh, fit, problem);
  std::vector<const FitVariable*> fitted(variables.size());  // by axis
  for (int i = 0; i < size_of(problem); ++i) fitted[axis_of(fit, problem, i)] = &problem[i];
  const VersionTies ties = ties_of(mesh, fit, variables, mapping);
  const Places places(mesh.nodes, variables);
  of_parts_ = acting_parameters(mesh, fit, problem, places);
  std::vector<bool> acts(places.size());
  for (const Share& share : of_parts_.items) acts[share.unknown] = true;

  // Until they are numbered, groups go by the places of their leaders.
  std::vector<Share> shares(places.size());
  std::vector<bool> is_held(places.size());
  places.for_each([&](const NodalParameter& parameter) {
    const VersionTies::Link link = ties.link(parameter);
    shares[places(parameter)] = {places(link.leader), link.coefficient};
    if (link.is_held || fitted[parameter.axis] == nullptr ||
        is_fixed(*fitted[parameter.axis], parameter) ||
        (fit.ties_as_cm && fit.is_on_faces() && !acts[places(parameter)]))
      is_held[places(link.leader)] = true;
  });
  std::vector<Index> numbers(places.size(), no_index);
  for (Share& share : of_parts_.items) {
    const Share& nodal = shares[share.unknown];
    if (!is_held[nodal.unknown] && numbers[nodal.unknown] == no_index)
      numbers[nodal.unknown] = count_++;
    share = {numbers[nodal.unknown], share.factor * nodal.factor};
  }
  for (Share& share : shares) share.unknown = numbers[share.unknown];

  for (int i = 0; i < size_of(problem); ++i) {
    const int axis = axis_of(fit, problem, i);
    stored_.push_back(problem[i].stored);
    of_slots_.emplace_back(shares.begin() + places.start(axis),
                           shares.begin() + places.start(axis + 1));
  }
}

IndexLists Unknowns::couplings() const {
  IndexLists cliques;
  std::vector<Index> row;
  for (Index list = 0; list < of_parts_.size(); ++list) {
    row.clear();
    for (const Share& share : of_parts_[list]) row.push_back(share.unknown);
    std::erase(row, no_index);
    cliques.push_back(row);
  }
  const IndexLists cliques_of = inverted(cliques, count_);
  IndexLists rows;
  std::vector<Index> last_seen_in(count_, no_index);
  for (Index unknown = 0; unknown < count_; ++unknown) {
    row.clear();
    for (const Index clique : cliques_of[unknown]) {
      for (const Index other : cliques[clique]) {
        if (std::exchange(last_seen_in[other], unknown) != unknown) row.push_back(other);
      }
    }
    std::sort(row.begin(), row.end());
    rows.push_back(row);
  }
  return rows;
}

std::vector<Index> Unknowns::parts_with(std::span<const Index> unknowns) const {
  const std::vector<bool> is_wanted = marked(unknowns, count_);
  std::vector<Index> parts;
  for (Index list = 0; list < of_parts_.size(); ++list) {
    const Index part = list / size_of(stored_);
    for (const Share& share : of_parts_[list]) {
      if (share.unknown == no_index || !is_wanted[share.unknown]) continue;
      if (parts.empty() || parts.back() != part) parts.push_back(part);
    }
  }
  return parts;
}

void Unknowns::add(std::span<const double> changes, Nodes& nodes) const {
  for (std::size_t variable = 0; variable < stored_.size(); ++variable) {
    const std::span<double> slots = nodes[stored_[variable]].slots;
    for (std::size_t i = 0; i < slots.size(); ++i) {
      const Share& share = of_slots_[variable][i];
      if (share.unknown != no_index) slots[i] += share.factor * changes[share.unknown];
    }
  }
}

}  // namespace femish
