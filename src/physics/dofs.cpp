#include "physics/dofs.hpp"

namespace femish {
namespace {

std::vector<bool> nodes_in_use(const Mesh& mesh) {
  std::vector<bool> used(mesh.nodes.size());
  for (const Index node : mesh.elements.nodes.items) used[node] = true;
  return used;
}

}  // namespace

Dofs::Dofs(const Mesh& mesh) : Dofs(nodes_in_use(mesh)) {}

Dofs::Dofs(const std::vector<bool>& has_dof) : at_node_(has_dof.size(), no_index) {
  for (Index node = 0; node < size_of(has_dof); ++node) {
    if (!has_dof[node]) continue;
    at_node_[node] = size();
    node_of_.push_back(node);
  }
}

}  // namespace femish
