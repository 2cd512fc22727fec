#pragma once

#include <map>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

struct Problem;

/// The dofs of a linear problem. Each of its nodal parameters, a value or a derivative, has one for
/// each component: dof = parameter * component_count + component. Parameters go node by node, the
/// value first, and only nodes that an element uses have any.
///
/// The solution is always continuous. A node has one value, whatever its versions. At an ordinary
/// node the derivatives are shared as the geometry's are. At a node with versions, or one that an
/// element repeats, each belongs instead to the edge or face along which it points.
class Dofs {
 public:
  /// Where the parameters are just the nodes, a mesh that stays lends its own lists of them.
  enum class MeshLife { passes, stays };

  Dofs(const Mesh& mesh, const Problem& problem, MeshLife life = MeshLife::passes);

  int component_count() const { return component_count_; }
  Index parameter_count() const { return size_of(node_of_); }
  Index size() const { return parameter_count() * component_count_; }

  Index node_of(Index dof) const { return node_of_[dof / component_count_]; }
  bool is_value(Index dof) const { return dof - at_node(node_of(dof)) < component_count_; }

  /// The first component of the node's value; no_index if it has no dofs.
  Index at_node(Index node) const {
    return starts_[node] < starts_[node + 1] ? starts_[node] * component_count_ : no_index;
  }

  /// A parameter for each of those of the element's basis; none for an element outside the region.
  const IndexLists& of_elements() const { return lent_ != nullptr ? *lent_ : of_elements_; }

  /// What each of those is multiplied by to give the element's own. Empty if all are 1.
  std::span<const double> factors(Index element) const { return factors_[element]; }

  /// What the element's shape functions multiply, for each of `width` interleaved components.
  void gather(Index element, std::span<const double> values, int width,
              std::vector<double>& local) const;

  /// A value or derivative as a file names it is `ratio` times a parameter.
  struct Link {
    Index parameter;
    double ratio;
    std::array<int, 3> versions;  ///< of each coordinate, in an element that uses it
  };

  /// Those behind one slot of a node. There can be several only at a node with versions, or one
  /// that an element repeats. `version` is that of coordinate `axis`, or -1 for any.
  std::vector<Link> links(Index node, int slot, int axis, int version) const;

  /// How many slots a file has for the node.
  int slot_count(Index node) const;

 private:
  void number_parameters(const Mesh& mesh, const Problem& problem);

  int component_count_;
  std::vector<Index> starts_;
  std::vector<Index> node_of_;
  IndexLists of_elements_;
  const IndexLists* lent_ = nullptr;
  Lists<double> factors_;

  /// By node and slot, at such nodes alone. Parameters count from the node's first.
  std::map<Index, std::vector<std::vector<Link>>> irregular_;
};

}  // namespace femish
