#include "mesh/regions.hpp"

namespace femish {
namespace {

unsigned bits_of(std::span<const int> regions) {
  unsigned bits = 0;
  for (const int region : regions) bits |= 1U << region;
  return bits;
}

}  // namespace

std::vector<Index> nodes_of_regions(const Mesh& mesh, std::span<const int> regions) {
  const unsigned wanted = bits_of(regions);
  std::vector<Index> nodes = first_indices(mesh.nodes.size());
  std::erase_if(nodes, [&](Index node) { return (mesh.nodes.regions_of(node) & wanted) == 0; });
  return nodes;
}

std::vector<Index> elements_of_regions(const Mesh& mesh, std::span<const int> regions) {
  const unsigned wanted = bits_of(regions);
  std::vector<Index> elements = first_indices(mesh.elements.size());
  std::erase_if(elements, [&](Index element) {
    return (wanted >> mesh.elements.region_of(element) & 1) == 0;
  });
  return elements;
}

std::vector<Index> nodes_of_region(const Mesh& mesh, int region) {
  return nodes_of_regions(mesh, {&region, 1});
}

std::vector<Index> elements_of_region(const Mesh& mesh, int region) {
  return elements_of_regions(mesh, {&region, 1});
}

}  // namespace femish
