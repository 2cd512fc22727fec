#include "formats/ex/node_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/ascending.hpp"
#include "core/interrupt.hpp"
#include "core/text/text.hpp"

namespace femish::ex {

NodeTable::NodeTable(const Contents& contents, const Warn& warn) : contents_(contents) {
  assign_variables(warn);
  for (const Contents::Node& node : contents.nodes) numbers_.push_back(node.number);
  numbers_ = ascending(std::move(numbers_));
  gather(warn);
}

double NodeTable::Values::at(int slot, int version) const {
  const NodeLayout::Slot& held = layout->slots[slot];
  if (held.version_count == 0) return 0;
  return first[held.first + Offset{layout->stride} * version_of(slot, version)];
}

// A mesh has one set of coordinates and one of fibres. All else becomes field variables.
void NodeTable::assign_variables(const Warn& warn) {
  bool has_fibres = false;
  int field_count = 0;
  for (int place = 0; place < size_of(contents_.fields.declared); ++place) {
    if (contents_.fields.obstacles.contains(place)) continue;
    const FieldDeclaration& field = contents_.fields.declared[place];
    if (place == contents_.geometry) {
      first_variables_.emplace(place, Variable::coordinate(0));
    } else if (field.is_fibre && !has_fibres) {
      has_fibres = true;
      first_variables_.emplace(place, Variable{Variable::Kind::fibre, 0});
    } else {
      first_variables_.emplace(place, Variable{Variable::Kind::field, field_count});
      const int first = field_count + 1;
      field_count += field.component_count;
      if (field.name == "general" && first == 1) continue;
      warn(fmt::format("The field \"{}\" becomes field {}", excerpt(field.name),
                       first == field_count ? fmt::format("variable {}", first)
                                            : fmt::format("variables {}..{}", first, field_count)));
    }
  }
}

Variable NodeTable::variable_for(Component component) const {
  const Variable first = first_variables_.at(component.field);
  return {first.kind, first.component + component.number};
}

void NodeTable::gather(const Warn& warn) {
  bool has_warned = false;
  for (const Contents::Node& entry : contents_.nodes) {
    check_interrupt();
    if (entry.header == no_index) continue;
    const Index node = find_number(numbers_, entry.number);
    for (const NodeLayout& layout : contents_.node_headers[entry.header].layouts) {
      const double* const first = contents_.reals.data() + entry.first_real + layout.first;
      std::vector<Values>& column = columns_[layout.component].values;
      column.resize(numbers_.size());
      const Values earlier = column[node];
      if (earlier.layout != nullptr && !has_warned &&
          !std::equal(first, first + layout.size(), earlier.first,
                      earlier.first + earlier.layout->size())) {
        has_warned = true;
        warn(fmt::format("Node {} is given again with other values; the last ones hold\n{}",
                         entry.number, entry.origin.place()));
      }
      column[node] = {&layout, first};
    }
  }
}

Share NodeTable::share_of(Index node, Component component, const Term& term) {
  const auto missing = [&](const std::string& what) {
    return Error(fmt::format("Node {} has no {}", numbers_[node], what))
        .to_fix("check that the nodes and elements were written from the same model");
  };
  const auto field = [&] { return excerpt(contents_.fields.declared[component.field].name); };
  const NodeLayout* const layout = columns_[component].at(node).layout;
  if (layout == nullptr) throw missing(fmt::format("field \"{}\"", field()));

  const std::vector<NodeLayout::Slot>& slots = layout->slots;
  Share share{node, (term.value_index - 1) % size_of(slots),
              (term.value_index - 1) / size_of(slots)};
  if (!term.label.empty()) {
    const auto slot = std::ranges::find(slots, term.label, &NodeLayout::Slot::name);
    if (slot == slots.end() || slot->version_count == 0) throw missing(excerpt(term.label));
    share = {node, static_cast<int>(slot - slots.begin()), term.version};
  }
  if (share.version < slots[share.slot].version_count) return share;
  throw missing(fmt::format("version {}", share.version + 1))
      .because(fmt::format("Component {} of \"{}\" has {} of {} there", component.number + 1,
                           field(), counted(slots[share.slot].version_count, "version"),
                           excerpt(slots[share.slot].name)));
}

// Neighbours may give the same place by other slopes, or with other rounding.
Index NodeTable::hanging_node(const Blend& value) {
  Blend key;
  for (const Share& share : value) {
    if (share.slot == 0) key.push_back({share.node, 0, 0, std::round(share.weight * 1e9)});
  }
  std::sort(key.begin(), key.end());
  const auto [found, is_new] = hanging_nodes_.emplace(key, size_of(numbers_));
  if (!is_new) return found->second;
  if (numbers_.back() == std::numeric_limits<Index>::max())
    throw Error("No number is left for a hanging node").to_fix("give the nodes lower numbers");
  numbers_.push_back(numbers_.back() + 1);
  return found->second;
}

int NodeTable::version_for(Index node, Component component, const std::vector<Blend>& parameters) {
  Column& column = columns_[component];
  const Values values = column.at(node);
  int version = 0;
  for (const Blend& blend : parameters) {
    if (!blend.empty()) version = std::max(version, blend[0].version);
  }
  bool is_in_order = values.layout != nullptr;
  for (int slot = 0; slot < size_of(parameters) && is_in_order; ++slot) {
    const Blend& blend = parameters[slot];
    is_in_order =
        blend.empty() || (blend.size() == 1 && blend[0].node == node && blend[0].slot == slot &&
                          blend[0].version == values.version_of(slot, version));
  }
  if (is_in_order) return version;

  std::vector<std::vector<Blend>>& added = column.added_versions[node];
  const auto known = static_cast<int>(std::ranges::find(added, parameters) - added.begin());
  if (known == size_of(added)) added.push_back(parameters);
  return (values.layout == nullptr ? 0 : values.layout->version_count()) + known;
}

bool NodeTable::lacks(Index node, Component component, int slot) const {
  const NodeLayout* const layout = columns_.at(component).at(node).layout;
  return layout != nullptr &&
         (slot >= size_of(layout->slots) || layout->slots[slot].version_count == 0);
}

void NodeTable::report(const Warn& warn) const {
  const Index given_count = size_of(numbers_) - size_of(hanging_nodes_);
  std::vector<Index> extended;
  for (const auto& [component, column] : columns_) {
    for (const auto& [node, added] : column.added_versions) {
      if (node < given_count) extended.push_back(numbers_[node]);
    }
  }
  extended = ascending(std::move(extended));
  if (!extended.empty()) {
    warn(fmt::format(
        "Elements reorder or sum the derivatives, or mix the versions, of {}, such as node {}\n"
        "Each such use becomes a further version of the node, which keeps the shape exact",
        counted(extended.size(), "node"), extended.front()));
  }
  if (hanging_nodes_.empty()) return;
  warn(
      fmt::format("Elements hang between the nodes of others, so the mesh gains {}, from node {}\n"
                  "The shape is exact, but nothing ties a solution together there",
                  counted(hanging_nodes_.size(), "node"), numbers_[given_count]));
}

NodalVariable NodeTable::nodal_variable(const Column& column) const {
  NodalVariable nodal;
  for (const Values& values : column.values) {
    if (values.layout != nullptr)
      nodal.slot_count = std::max(nodal.slot_count, size_of(values.layout->slots));
  }
  for (const auto& [node, added] : column.added_versions) {
    for (const auto& version : added)
      nodal.slot_count = std::max(nodal.slot_count, size_of(version));
  }
  const auto sum_of = [&](const Blend& blend) {
    double sum = 0;
    for (const Share& share : blend)
      sum += share.weight * column.at(share.node).at(share.slot, share.version);
    return sum;
  };

  for (Index node = 0; node < size_of(numbers_); ++node) {
    const Values values = column.at(node);
    const int given = values.layout == nullptr ? 0 : values.layout->version_count();
    std::span<const std::vector<Blend>> added;
    if (column.added_versions.contains(node)) added = column.added_versions.at(node);
    double* slots = nodal.add_node(given + size_of(added)).data();
    for (int version = 0; version < given; ++version) {
      for (int slot = 0; slot < size_of(values.layout->slots); ++slot)
        slots[slot] = values.at(slot, version);
      slots += nodal.slot_count;
    }
    for (const std::vector<Blend>& version : added) {
      std::ranges::transform(version, slots, sum_of);
      slots += nodal.slot_count;
    }
  }
  return nodal;
}

Nodes NodeTable::nodes() const {
  Nodes nodes(coordinates().component_count);
  for (const Index number : numbers_) nodes.add_number(number);
  for (const auto& [component, column] : columns_)
    nodes[variable_for(component)] = nodal_variable(column);
  for (const Variable variable : nodes.variables()) {
    if (nodes[variable].node_count() == 0) nodes[variable] = nodal_variable({});
  }
  return nodes;
}

}  // namespace femish::ex
