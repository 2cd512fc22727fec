#include "mesh/regions.hpp"

namespace femish {

std::vector<Index> nodes_of_region(const Mesh& mesh, int region) {
  std::vector<Index> nodes = first_indices(mesh.nodes.size());
  std::erase_if(nodes, [&](Index node) { return !mesh.nodes.is_in(node, region); });
  return nodes;
}

std::vector<Index> elements_of_region(const Mesh& mesh, int region) {
  std::vector<Index> elements = first_indices(mesh.elements.size());
  std::erase_if(elements, [&](Index each) { return mesh.elements.region_of(each) != region; });
  return elements;
}

}  // namespace femish
