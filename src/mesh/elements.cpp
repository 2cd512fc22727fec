#include "mesh/elements.hpp"

#include <algorithm>

namespace femish {

Index Elements::basis_for(Variable variable, Index element) const {
  if (!has(variable)) return no_index;
  const std::vector<Index>& given = (*this)[variable].bases;
  const Index basis = element < size_of(given) ? given[element] : no_index;
  return basis == no_index && variable.kind == Variable::Kind::coordinate ? bases[element] : basis;
}

std::span<const Index> Elements::nodes_for(Index basis, Index element) const {
  const auto other = other_nodes.find({element, basis});
  return other == other_nodes.end() ? nodes[element] : std::span<const Index>(other->second);
}

ElementRecord Elements::record(Index element) const {
  ElementRecord result;
  result.number = numbers[element];
  result.region = region_of(element);
  for_each_variable(3, [&](Variable variable) {
    const ElementVariable& stored = (*this)[variable];
    const std::span<const Index> versions = stored.versions[element];
    result[variable] = {basis_for(variable, element), {versions.begin(), versions.end()}};
    if (stored.constants.contains(element))
      result[variable].constant = stored.constants.at(element);
  });

  const auto add_nodes = [&](Index basis, std::span<const Index> list) {
    result.nodes.resize(std::max(size_of(result.nodes), basis + 1));
    result.nodes[basis].assign(list.begin(), list.end());
  };
  add_nodes(bases[element], nodes[element]);
  for (auto list = other_nodes.lower_bound({element, 0});
       list != other_nodes.end() && list->first.first == element; ++list) {
    add_nodes(list->first.second, list->second);
  }
  for (const Lists<double>& factors : scale_factors) {
    result.scale_factors.emplace_back(factors[element].begin(), factors[element].end());
  }
  return result;
}

void Elements::push_back(const ElementRecord& record) {
  const Index element = size();
  const Index own = record.coordinates[0].basis;
  numbers.push_back(record.number);
  bases.push_back(own);
  nodes.push_back(record.nodes[own]);
  if (record.region != 0) {
    regions.resize(element);
    regions.push_back(record.region);
  }

  record.for_each_variable(3, [&](Variable variable) {
    const Interpolation& given = record[variable];
    ElementVariable& stored = (*this)[variable];
    if (given.basis != no_index && given.basis != basis_for(variable, element)) {
      stored.bases.resize(element, no_index);
      stored.bases.push_back(given.basis);
    }
    if (std::any_of(given.versions.begin(), given.versions.end(),
                    [](Index version) { return version > 0; })) {
      stored.versions.append_at(element, given.versions);
    }
    if (given.constant) stored.constants[element] = *given.constant;
  });

  for (Index basis = 0; basis < size_of(record.nodes); ++basis) {
    if (basis != own && !record.nodes[basis].empty() && record.nodes[basis] != record.nodes[own]) {
      other_nodes[{element, basis}] = record.nodes[basis];
    }
  }
  scale_factors.resize(std::max(scale_factors.size(), record.scale_factors.size()));
  for (Index basis = 0; basis < size_of(record.scale_factors); ++basis) {
    scale_factors[basis].append_at(element, record.scale_factors[basis]);
  }
}

}  // namespace femish
