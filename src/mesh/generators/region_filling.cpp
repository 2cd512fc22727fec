#include "mesh/generators/region_filling.hpp"

#include "mesh/editing/rearrange.hpp"

namespace femish {

void fill_region(Mesh& mesh, int region, Mesh part) {
  replace_elements(mesh, merged(mesh.elements, Elements(), region, /*adds=*/false));
  mesh.is_oriented = part.is_oriented && (mesh.is_oriented || mesh.elements.size() == 0);

  const std::vector<Index> numbers(part.nodes.numbers.begin(), part.nodes.numbers.end());
  Nodes nodes = merged(mesh.nodes, std::move(part.nodes), region, /*adds=*/false);
  const NewOfOld of_mesh = match_numbers(mesh.nodes.numbers, nodes.numbers);
  const NewOfOld of_part = match_numbers(numbers, nodes.numbers);
  replace_nodes(mesh, std::move(nodes), of_mesh);
  std::erase_if(mesh.node_groups, [](const auto& group) { return group.second.empty(); });

  for (Index& node : part.elements.nodes.items) node = of_part[node];
  replace_elements(mesh, merged(mesh.elements, std::move(part.elements), region, /*adds=*/false));
}

}  // namespace femish
