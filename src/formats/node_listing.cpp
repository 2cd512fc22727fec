#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"
#include "formats/mesh_listing.hpp"
#include "mesh/numbers.hpp"
#include "mesh/regions.hpp"

namespace femish {
namespace {

constexpr int per_line = 4;
constexpr int item_width = 12;

std::string item(double value) { return fortran_e(value, item_width, 4); }

std::string name_of(Variable variable, const CoordinateSystem& system) {
  if (variable.kind == Variable::Kind::field) return fmt::format("field{}", variable.component + 1);
  if (variable.kind == Variable::Kind::fibre)
    return std::array{"fibre", "imbric", "sheet"}[variable.component];
  return std::string(system.name_of(variable.component));
}

bool is_angle(Variable variable, const CoordinateSystem& system) {
  return variable.kind == Variable::Kind::fibre ||
         (variable.kind == Variable::Kind::coordinate && system.is_angle(variable.component));
}

// The values in the first column, beside which any other quantity stands.
int column_items(const Nodes& nodes) {
  return std::min(
      per_line,
      std::ranges::max_element(nodes.coordinates, {}, &NodalVariable::slot_count)->slot_count);
}

void write_slots(const TextSink& sink, std::string lead, std::span<const double> slots) {
  write_columns(sink, std::move(lead), size_of(slots), per_line,
                [&](Offset slot) { return item(slots[slot]); });
}

void write_beside(const TextSink& sink, const std::string& label, std::span<const double> slots,
                  int width, std::span<const double> others) {
  for (int first = 0; first < std::max(size_of(slots), size_of(others)); first += per_line) {
    const auto items = [&](std::span<const double> values) {
      std::string text;
      for (int i = first; i < std::min(first + per_line, size_of(values)); ++i)
        text += item(values[i]);
      return text;
    };
    const std::string left =
        fmt::format("{:{}}{}", first == 0 ? label : "", label.size(), items(slots));
    sink(first < size_of(others)
             ? fmt::format("{:{}} {}\n", left, size_of(label) + width * item_width, items(others))
             : left + "\n");
  }
}

void write_node(const TextSink& sink, const Nodes& nodes, const CoordinateSystem& system,
                Index node, const NodeColumn& column) {
  const std::string name = fmt::format("  Node {:4}", nodes.numbers[node]);
  int count = 0;
  nodes.for_each_variable(nodes.coordinate_count, [&](Variable variable) {
    const NodalVariable& nodal = nodes[variable];
    ++count;
    for (int version = 0; version < nodal.version_count(node); ++version) {
      const bool is_named = count == 1 && (version == 0 || !column.title.empty());
      const std::string label = fmt::format(
          "{:{}} nj={:2} ({:6}){:4} ", is_named ? name : "", name.size(), count,
          name_of(variable, system),
          nodal.version_count(node) > 1 ? fmt::format("[{:2}]", version + 1) : std::string());
      const std::span<const double> slots =
          nodal.at(node).subspan(Offset{version} * nodal.slot_count, nodal.slot_count);
      const bool has_other = !column.title.empty() && variable.kind == Variable::Kind::coordinate;
      const std::vector<double> others =
          has_other ? column.slots(node, variable.component, version) : std::vector<double>();
      if (!others.empty()) {
        write_beside(sink, label, slots, column_items(nodes), others);
      } else if (column.title.empty() && is_angle(variable, system)) {
        write_slots(sink,
                    fmt::format("{}{} ({:7.1f}deg)", label, item(slots[0]),
                                slots[0] * 180 / std::numbers::pi),
                    slots.subspan(1));
      } else {
        write_slots(sink, label, slots);
      }
    }
  });
}

}  // namespace

void list_nodes(const TextSink& sink, const Mesh& mesh, int region, std::span<const Index> nodes,
                const NodeColumn& column) {
  const std::vector<Index> all = nodes_of_region(mesh, region);
  std::vector<Index> shown(nodes.begin(), nodes.end());
  std::erase_if(shown, [&](Index node) { return !mesh.nodes.is_in(node, region); });
  const CoordinateSystem& system = mesh.regions[region];
  sink(fmt::format(" \n  Number of nodes in region {} is {}. Listing nodes:\n", region + 1,
                   all.size()));
  write_numbers(sink, " ", shown, mesh.nodes.numbers);
  sink(" \n");
  if (system.kind == CoordinateSystem::Kind::prolate)
    sink(fmt::format("  Focus position = {}\n", fortran_e(system.focus, 11, 4)));
  sink(column.title.empty()
           ? fmt::format(" \n  Nodal coordinates: ({})\n", system.name())
           : fmt::format(" \n{:{}}{}:\n", "  Nodal coordinates:",
                         34 + item_width * column_items(mesh.nodes), column.title));
  for (const Index node : shown) {
    check_interrupt();
    write_node(sink, mesh.nodes, system, node, column);
  }
  sink(fmt::format(
      " \n    Highest node # in region #{:3} is {:6}\n    Highest node # in all regions is {:6}\n",
      region + 1, all.empty() ? 0 : mesh.nodes.numbers[all.back()],
      highest_number(mesh.nodes.numbers)));
}

}  // namespace femish
