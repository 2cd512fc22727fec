#include "formats/ip/geometry/mapping_file.hpp"

#include <fmt/core.h>

namespace femish {
namespace {

constexpr std::array<std::string_view, 8> slot_labels{
    "Is the nodal position mapped out",
    "Is the derivative wrt direction 1 is mapped out",
    "Is the derivative wrt direction 2 is mapped out",
    "Is the derivative wrt directions 1 & 2 is mapped out",
    "Is the derivative wrt direction 3 is mapped out",
    "Is the derivative wrt directions 1 & 3 is mapped out",
    "Is the derivative wrt directions 2 & 3 is mapped out",
    "Is the derivative wrt directions 1, 2 & 3 is mapped out"};

Index node_numbered(const Nodes& nodes, int region, Index number) {
  const Index node = find_number(nodes.numbers, number);
  if (node != no_index && nodes.is_in(node, region)) return node;
  throw Error(fmt::format("Node {} is not defined in region {}", number, region + 1))
      .to_fix("use the mapping that was made for this mesh");
}

NodalParameter ask_target(Dialogue& dialogue, const Nodes& nodes, int region) {
  std::array<Index, 4> numbers{1, 1, 1, 1};
  dialogue.ask({"Enter node, version, direction, derivative numbers to map to", "1,1,1,1"},
               std::span<Index>(numbers));
  const Index node = node_numbered(nodes, region, numbers[0]);
  const auto is_within = [](Index number, int count) { return number >= 1 && number <= count; };
  if (is_within(numbers[2], nodes.coordinate_count)) {
    const NodalVariable& variable = nodes.coordinates[numbers[2] - 1];
    if (is_within(numbers[1], variable.version_count(node)) &&
        is_within(numbers[3], variable.slot_count)) {
      return {node, numbers[2] - 1, numbers[1] - 1, numbers[3] - 1};
    }
  }
  throw Error(fmt::format("Node {} has no version {} of coordinate {} with a derivative number {}",
                          numbers[0], numbers[1], numbers[2], numbers[3]))
      .to_fix("give the node, version, coordinate and derivative, the value being derivative 1");
}

void ask_version(Dialogue& dialogue, const Nodes& nodes, NodalParameter parameter,
                 VersionMapping& mapping) {
  const int slot_count = nodes.coordinates[parameter.axis].slot_count;
  for (parameter.slot = mapping.maps_positions ? 0 : 1; parameter.slot < slot_count;
       ++parameter.slot) {
    bool is_mapped = false;
    dialogue.ask(YesNoQuestion{slot_labels[parameter.slot], {}}, is_mapped);
    if (!is_mapped) continue;
    Tie tie{parameter, ask_target(dialogue, nodes, mapping.region)};
    dialogue.ask(RealQuestion{"Enter the mapping coefficient", 1, "1"}, tie.coefficient);
    mapping.ties.push_back(tie);
  }
}

}  // namespace

void mapping_dialogue(Dialogue& dialogue, const Nodes& nodes, VersionMapping& mapping) {
  dialogue.ask({"Define node position mapping"}, mapping.maps_positions);
  Index count = 0;
  dialogue.ask({.label = "The number of nodes with special mappings is",
                .most = nodes.size(),
                .width = 5,
                .fallback_width = 5},
               count);
  dialogue.set_record_label("Node number");
  for (Index record = 0; record < count; ++record) {
    Index number = 0;
    dialogue.ask({.label = "Node number",
                  .fallback = nodes.numbers[record],
                  .least = 1,
                  .width = 5,
                  .fallback_width = 5,
                  .manner = new_paragraph},
                 number);
    const Index node = node_numbered(nodes, mapping.region, number);
    for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
      dialogue.note(fmt::format("For the Xj({}) coordinate", axis + 1));
      const int version_count = nodes.coordinates[axis].version_count(node);
      for (int version = 0; version < version_count; ++version) {
        if (version_count > 1) dialogue.note(fmt::format("For version number {}", version + 1));
        ask_version(dialogue, nodes, {node, axis, version}, mapping);
      }
    }
  }
}

}  // namespace femish
