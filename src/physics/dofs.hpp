#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// One dof for each node that some element uses, in the order of the nodes.
class Dofs {
 public:
  explicit Dofs(const Mesh& mesh);

  /// As though elements used every node.
  static Dofs at_every_node(const Mesh& mesh) { return Dofs(std::vector(mesh.nodes.size(), true)); }

  Index size() const { return size_of(node_of_); }
  Index node_of(Index dof) const { return node_of_[dof]; }

  /// no_index for a node outside every element.
  Index at_node(Index node) const { return at_node_[node]; }

 private:
  explicit Dofs(const std::vector<bool>& has_dof);

  std::vector<Index> at_node_;
  std::vector<Index> node_of_;
};

}  // namespace femish
