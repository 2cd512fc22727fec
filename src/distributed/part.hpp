#pragma once

#include <span>

#include "distributed/team.hpp"
#include "fem/dofs/space.hpp"

namespace femish::distributed {

/// Who answers for what, in the mesh that a rank holds. Each node and element has one owner, which
/// holds every element that touches it. The rest that a rank holds are ghosts.
struct Ownership {
  std::vector<int> node_owners;
  std::vector<bool> own_elements;
};

/// One rank's share of a mesh, and how its ghosts get their values. Ranks know a node by its
/// number.
class Part {
 public:
  Part(const Team& team, const Mesh& mesh, Ownership ownership);

  const Team& team() const { return *team_; }

  bool owns_node(Index node) const { return ownership_.node_owners[node] == team_->rank(); }
  bool owns_element(Index element) const { return ownership_.own_elements[element]; }

  /// Those among them that this rank owns.
  std::vector<Index> own_nodes(std::vector<Index> nodes) const;
  std::vector<Index> own_elements(std::vector<Index> elements) const;

  // Each gives the ghosts their owners' values.
  void share_by_node(std::span<double> values) const;
  void share_by_parameter(const Space& space, std::span<double> values, int width) const;

  /// The nodes here that their owners have in their lists, ascending. A rank can tell whether its
  /// own nodes are on the boundary, for instance, but not whether its ghosts are.
  std::vector<Index> as_owners_choose(std::span<const Index> nodes) const;

 private:
  using ValuesAt = std::function<std::span<double>(Index node)>;
  void share(const ValuesAt& values_at) const;

  const Team* team_;
  Ownership ownership_;
  std::vector<std::vector<Index>> ghosts_;  ///< by owner
  std::vector<std::vector<Index>> lent_;    ///< own nodes, by the rank that has them as ghosts
};

}  // namespace femish::distributed
