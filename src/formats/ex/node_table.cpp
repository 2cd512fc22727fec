#include "formats/ex/node_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/ascending.hpp"
#include "core/interrupt.hpp"
#include "core/text.hpp"

namespace femish::ex {

NodeTable::NodeTable(const Contents& contents, const Warn& warn) : contents_(contents) {
  assign_variables(warn);
  for (const Contents::Node& node : contents.nodes) numbers_.push_back(node.number);
  numbers_ = ascending(std::move(numbers_));
  gather(warn);

  const std::vector<Values>& placed = columns_[{coordinate_field_, 0}].values;
  for (const Contents::Node& node : contents.nodes) {
    if (!placed.empty() && placed[find_number(numbers_, node.number)].layout != nullptr) continue;
    throw Error(fmt::format("Node {} has no coordinates", node.number))
        .at(node.origin.place())
        .to_fix(fmt::format("give it the field \"{}\"", excerpt(coordinates().name)));
  }
}

// A mesh has one set of coordinates and one of fibres. All else becomes field variables.
void NodeTable::assign_variables(const Warn& warn) {
  const std::vector<FieldDeclaration>& fields = contents_.fields;
  for (int field = 0; field < size_of(fields); ++field) {
    if (fields[field].is_coordinate &&
        (coordinate_field_ < 0 || fields[field].name == "coordinates"))
      coordinate_field_ = field;
  }
  if (coordinate_field_ < 0) {
    throw Error("No field is of the type \"coordinate\"")
        .at(contents_.nodes.front().origin.file->name())
        .to_fix("import the files that hold the geometry");
  }
  bool has_fibres = false;
  int field_count = 0;
  for (const FieldDeclaration& field : fields) {
    if (&field == &coordinates()) {
      first_variables_.push_back(Variable::coordinate(0));
    } else if (field.is_fibre && !has_fibres) {
      has_fibres = true;
      first_variables_.push_back({Variable::Kind::fibre, 0});
    } else {
      first_variables_.push_back({Variable::Kind::field, field_count});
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
  const Variable first = first_variables_[component.field];
  return {first.kind, first.component + component.number};
}

void NodeTable::gather(const Warn& warn) {
  bool has_warned = false;
  for (const Contents::Node& entry : contents_.nodes) {
    check_interrupt();
    if (entry.header == no_index) continue;
    const Index node = find_number(numbers_, entry.number);
    const double* first = contents_.reals.data() + entry.first_real;
    for (const NodeLayout& layout : contents_.node_headers[entry.header]) {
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
      first += layout.size();
    }
  }
}

Offset NodeTable::place_of(Index node, const NodeLayout& layout,
                           const ParameterSource& source) const {
  const std::vector<std::string>& names = layout.slot_names;
  Offset place = source.value_index - 1;
  if (!source.label.empty()) {
    const auto slot = std::find(names.begin(), names.end(), source.label);
    if (slot == names.end()) {
      throw Error(fmt::format("Node {} has no {}", numbers_[node], excerpt(source.label)))
          .to_fix("correct the element's value labels, or the node's header");
    }
    place = source.version * std::ssize(names) + (slot - names.begin());
  }
  if (place < layout.size()) return place;
  throw Error(fmt::format("Node {} has no version {}", numbers_[node], place / size_of(names) + 1))
      .because(fmt::format(
          "Component {} of \"{}\" has {} values there, and the element wants value {}",
          layout.component.number + 1, excerpt(contents_.fields[layout.component.field].name),
          layout.size(), place + 1))
      .to_fix("check that the nodes and elements were written from the same model");
}

int NodeTable::version_for(Index node, Component component,
                           std::span<const ParameterSource> parameters) {
  Column& column = columns_[component];
  if (column.values.empty() || column.values[node].layout == nullptr) {
    throw Error(fmt::format("Node {} has no field \"{}\"", numbers_[node],
                            excerpt(contents_.fields[component.field].name)))
        .to_fix("check that the nodes and elements were written from the same model");
  }
  const NodeLayout& layout = *column.values[node].layout;
  const Offset slot_count = std::ssize(layout.slot_names);
  const Offset version = std::max<Offset>(place_of(node, layout, parameters[0]), 0) / slot_count;
  bool is_in_order = true;
  for (int slot = 0; slot < size_of(parameters); ++slot) {
    const Offset place = place_of(node, layout, parameters[slot]);
    if (place >= 0 && (slot >= slot_count || place != version * slot_count + slot))
      is_in_order = false;
  }
  if (is_in_order) return static_cast<int>(version);

  Picks picks;
  for (const ParameterSource& source : parameters) picks.push_back(place_of(node, layout, source));
  std::vector<Picks>& added = column.added_versions[node];
  const auto known = static_cast<int>(std::find(added.begin(), added.end(), picks) - added.begin());
  if (known == size_of(added)) added.push_back(picks);
  return layout.version_count + known;
}

std::vector<Index> NodeTable::extended_numbers() const {
  std::vector<Index> extended;
  for (const auto& [component, column] : columns_) {
    for (const auto& [node, added] : column.added_versions) extended.push_back(numbers_[node]);
  }
  return ascending(std::move(extended));
}

NodalVariable NodeTable::nodal_variable(const Column& column) const {
  NodalVariable nodal;
  for (const Values& values : column.values) {
    if (values.layout != nullptr)
      nodal.slot_count = std::max(nodal.slot_count, size_of(values.layout->slot_names));
  }
  for (const auto& [node, added] : column.added_versions) {
    for (const Picks& picks : added) nodal.slot_count = std::max(nodal.slot_count, size_of(picks));
  }

  for (Index node = 0; node < size_of(numbers_); ++node) {
    const Values values = column.values.empty() ? Values() : column.values[node];
    if (values.layout == nullptr) {
      nodal.add_node(0);
      continue;
    }
    std::span<const Picks> added;
    if (column.added_versions.contains(node)) added = column.added_versions.at(node);
    double* slots = nodal.add_node(values.layout->version_count + size_of(added)).data();
    const Offset given = std::ssize(values.layout->slot_names);
    for (int version = 0; version < values.layout->version_count; ++version) {
      std::copy_n(values.first + version * given, given, slots);
      slots += nodal.slot_count;
    }
    for (const Picks& picks : added) {
      std::transform(picks.begin(), picks.end(), slots,
                     [&](Offset place) { return place < 0 ? 0 : values.first[place]; });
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
