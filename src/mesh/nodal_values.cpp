#include "mesh/nodal_values.hpp"

#include <algorithm>

namespace femish {

NodalValues values_at(const Nodes& nodes, std::span<const Index> chosen,
                      std::span<const NodalVariable> variables) {
  NodalValues values;
  for (const NodalVariable& variable : variables) values.variables.push_back({variable.slot_count});
  for (const Index node : chosen) {
    const auto is_defined = [&](const NodalVariable& variable) {
      return variable.version_count(node) > 0;
    };
    if (std::none_of(variables.begin(), variables.end(), is_defined)) continue;
    values.numbers.push_back(nodes.numbers[node]);
    for (std::size_t i = 0; i < variables.size(); ++i)
      values.variables[i].add_node(variables[i], node);
  }
  return values;
}

void set_values(Nodes& nodes, Variable::Kind kind, int first, const NodalValues& values) {
  std::vector<Index> place(nodes.size(), no_index);
  for (Index i = 0; i < size_of(values.numbers); ++i)
    place[find_number(nodes.numbers, values.numbers[i])] = i;

  for (int i = 0; i < size_of(values.variables); ++i) {
    const Variable variable{kind, first + i};
    const NodalVariable* old =
        nodes.has(variable) && size_of(values.numbers) < nodes.size() ? &nodes[variable] : nullptr;
    NodalVariable result{
        std::max(values.variables[i].slot_count, old != nullptr ? old->slot_count : 1)};
    for (Index node = 0; node < nodes.size(); ++node) {
      if (place[node] != no_index) {
        result.add_node(values.variables[i], place[node]);
      } else if (old != nullptr) {
        result.add_node(*old, node);
      } else {
        result.add_node(0);
      }
    }
    nodes[variable] = std::move(result);
  }
}

void keep_variables(Mesh& mesh, Variable::Kind kind, int count) {
  const auto shorten = [&](auto& parts) {
    auto& variables = kind == Variable::Kind::fibre ? parts.fibres : parts.fields;
    variables.resize(std::min(size_of(variables), count));
  };
  shorten(mesh.nodes);
  shorten(mesh.elements);
}

}  // namespace femish
