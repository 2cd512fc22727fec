#include "formats/ip/list_loop.hpp"

#include <fmt/core.h>

#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"
#include "mesh/topology/selection.hpp"

namespace femish {
namespace {

Error outside_region(std::string_view kind, Index number, int region) {
  return Error(fmt::format("{} {} is not in region {}", kind, number, region + 1))
      .to_fix("take it off the list, or give the command another region");
}

}  // namespace

ListLoop node_loop(const Mesh& mesh, int region) {
  return {"Enter node #s/name", mesh.nodes.numbers, [&mesh, region](std::string_view list) {
            std::vector<Index> nodes = select_nodes(mesh, list);
            for (const Index node : nodes) {
              if (!mesh.nodes.is_in(node, region))
                throw outside_region("Node", mesh.nodes.numbers[node], region);
            }
            return nodes;
          }};
}

ListLoop element_loop(const Mesh& mesh, int region) {
  return {"Enter element #s/name", mesh.elements.numbers, [&mesh, region](std::string_view list) {
            std::vector<Index> elements = select_elements(mesh, list);
            for (const Index element : elements) {
              if (mesh.elements.region_of(element) != region)
                throw outside_region("Element", mesh.elements.numbers[element], region);
            }
            return elements;
          }};
}

void ask_lists(Dialogue& dialogue, const ListLoop& loop, std::span<const Index> present,
               const std::function<void(std::span<const Index>)>& body) {
  for (std::size_t turn = 0;; ++turn) {
    check_interrupt();
    std::string answer = loop.ends_blank ? "" : "    0";
    std::vector<Index> members;
    if (dialogue.is_writing() && turn < present.size()) {
      members = {present[turn]};
      answer =
          fmt::format("{:5}", loop.numbers.empty() ? members[0] + 1 : loop.numbers[members[0]]);
    }
    dialogue.ask({loop.label, "EXIT", loop.manner}, answer, [&](std::string_view list) {
      if (dialogue.is_writing() || list.empty() || parse_integer(list) == 0) return;
      members = loop.select(list);
      if (!members.empty()) return;
      throw Error(fmt::format("The list \"{}\" is empty", list))
          .to_fix("name a group that has members, and let each range ascend");
    });
    if (members.empty()) return;
    body(members);
  }
}

}  // namespace femish
