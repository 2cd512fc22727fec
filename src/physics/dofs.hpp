#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// The dofs of a scalar that is interpolated like the first coordinate, over one region. They go
/// node by node, the value first, and only nodes that an element uses have any.
///
/// The scalar is always continuous. A node has one value, whatever its versions. At an ordinary
/// node the derivatives are shared as the geometry's are. At a node with versions, or one that an
/// element repeats, each belongs instead to the edge or face along which it points.
class Dofs {
 public:
  Dofs(const Mesh& mesh, int region);

  Index size() const { return size_of(node_of_); }
  Index node_of(Index dof) const { return node_of_[dof]; }
  bool is_value(Index dof) const { return at_node(node_of(dof)) == dof; }

  /// The node's value; no_index if it has no dofs.
  Index at_node(Index node) const {
    return starts_[node] < starts_[node + 1] ? starts_[node] : no_index;
  }

  /// One for each parameter of the element's basis; none for an element outside the region.
  const IndexLists& of_elements() const { return of_elements_; }

  /// What each of those dofs is multiplied by to give the parameter. Empty if all are 1.
  std::span<const double> factors(Index element) const { return factors_[element]; }

 private:
  std::vector<Index> starts_;
  std::vector<Index> node_of_;
  IndexLists of_elements_;
  Lists<double> factors_;
};

}  // namespace femish
