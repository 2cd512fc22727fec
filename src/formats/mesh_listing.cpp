#include "formats/mesh_listing.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/number_text.hpp"
#include "mesh/element_map.hpp"

namespace femish {
namespace {

void write_numbers(const TextSink& sink, std::string lead, std::span<const Index> indices,
                   std::span<const Index> numbers) {
  write_columns(sink, std::move(lead), size_of(indices), 10,
                [&](Offset i) { return fmt::format(" {:5}", numbers[indices[i]]); });
}

void write_node(const TextSink& sink, const Nodes& nodes, Index node,
                std::span<const double> solution) {
  const std::string name = fmt::format("  Node {:4}", nodes.numbers[node]);
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    const NodalVariable& variable = nodes.coordinates[axis];
    std::string lead = fmt::format("{:{}} nj={:2} ({:6})     ", axis == 0 ? name : "", name.size(),
                                   axis + 1, "xyz"[axis]);
    const bool shows_solution = axis == 0 && !solution.empty() && !std::isnan(solution[node]);
    write_columns(
        sink, std::move(lead), solution.empty() ? variable.slot_count : 1, 4, [&](Offset slot) {
          return fortran_e(variable.slots[Offset{node} * variable.slot_count + slot], 12, 4) +
                 (shows_solution ? " " + fortran_e(solution[node], 12, 4) : "");
        });
  }
}

std::string_view size_word(int dimension) {
  return std::array{"Length", "  Area", "Volume"}[dimension - 1];
}

}  // namespace

void list_nodes(const TextSink& sink, const Mesh& mesh, std::span<const Index> nodes,
                std::span<const double> solution) {
  sink(fmt::format(" \n  Number of nodes in region 1 is {}. Listing nodes:\n", mesh.nodes.size()));
  write_numbers(sink, " ", nodes, mesh.nodes.numbers);
  sink(solution.empty() ? " \n  Nodal coordinates: (rectangular cartesian)\n"
                        : fmt::format(" \n{:46}Solution:\n", "  Nodal coordinates:"));
  for (const Index node : nodes) write_node(sink, mesh.nodes, node, solution);
  sink(
      fmt::format(" \n    Highest node # in region #  1 is {0:6}\n"
                  "    Highest node # in all regions is {0:6}\n",
                  mesh.nodes.numbers.empty() ? 0 : mesh.nodes.numbers.back()));
}

double list_elements(const TextSink& sink, const Mesh& mesh, std::span<const Index> elements,
                     bool totals_only) {
  sink(" \n Listing elements:\n");
  write_numbers(sink, " ", elements, mesh.elements.numbers);

  ElementMap map(mesh);
  std::vector<double> totals(mesh.bases.size());
  std::vector<Index> counts(mesh.bases.size());
  for (const Index element : elements) {
    const double size = size_of_element(map, element);
    const Index basis = mesh.elements.bases[element];
    totals[basis] += size;
    ++counts[basis];
    if (totals_only) continue;
    sink(fmt::format(" \n Element {:8}\n ================   (Region  1)  {}={:12.5E}\n",
                     mesh.elements.numbers[element], size_word(mesh.bases[basis].dimension), size));
    write_numbers(sink, fmt::format("   Nodes for basis {:2}:", basis + 1),
                  mesh.elements.nodes[element], mesh.nodes.numbers);
  }

  double sum = 0;
  double volume = 0;
  for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
    const std::string_view word = size_word(mesh.bases[basis].dimension);
    sink(fmt::format(" \n    Total     {} = {:13.5E}  (Basis type {:2})\n", word, totals[basis],
                     basis + 1));
    sink(fmt::format("    Num. Elements    = {:13}\n", counts[basis]));
    if (counts[basis] > 0) {
      sink(fmt::format("    Average   {} = {:13.5E}\n", word, totals[basis] / counts[basis]));
    }
    sum += totals[basis];
    if (mesh.bases[basis].dimension == 3) volume += totals[basis];
  }
  if (!elements.empty()) {
    sink(fmt::format(" \n    Tot. Avg. {} = {:13.5E}\n    Tot. Elements    = {:13}\n",
                     size_word(mesh.dimension()), sum / size_of(elements), elements.size()));
  }
  return volume;
}

void list_groups(const TextSink& sink, const Groups<Index>& groups,
                 std::span<const Index> numbers) {
  if (groups.empty()) sink(" No groups are defined\n");
  for (const auto& [name, members] : groups) {
    write_numbers(sink, fmt::format(" {} =", name), members, numbers);
  }
}

}  // namespace femish
