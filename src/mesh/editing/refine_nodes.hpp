#pragma once

#include <vector>

#include "mesh/geometry/point_hash.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// A place that needs a node, `fraction` of the way between two old ones.
struct NodeRequest {
  Point position;
  Coordinates coordinates;
  std::array<Index, 2> ends;
  double fraction;
  int region;
};

/// The slots that an element needs of a variable at a node.
struct VersionRequest {
  std::span<const double> slots;
  double rounding = 0;  ///< the error that they may have from their sums
  bool wraps = false;   ///< whether values a whole turn apart are the same
};

/// A mesh's nodes, with those and the versions that splitting its elements adds.
class GrowingNodes {
 public:
  explicit GrowingNodes(const Mesh& mesh);

  const Point& position(Index node) const { return positions_[node]; }

  /// The new nodes, which come after the old.
  const std::vector<NodeRequest>& added() const { return added_; }

  /// The node at that place, which is new if there is none yet. `own` are the element's nodes, and
  /// `spacing` is the least distance that will lie between its children's.
  Index node_for(const NodeRequest& request, std::span<const Index> own, double spacing);

  /// The node's first version that agrees with the request, which is new if there is none.
  int version_for(Variable variable, Index node, const VersionRequest& request);

  /// All the nodes, the new ones with these numbers.
  Nodes finished(std::span<const Index> new_numbers) const;

 private:
  /// The versions added to one variable, as a linked list for each node.
  struct Versions {
    int slot_count = 1;
    std::vector<Index> first;
    std::vector<Index> next;
    std::vector<double> slots;
  };

  bool can_share(const NodeRequest& request, Index node, double tolerance) const;
  void finish(Variable variable, NodalVariable& result) const;

  const Mesh& mesh_;
  PointHash positions_;
  std::vector<RegionSet> regions_;
  std::vector<NodeRequest> added_;
  PerVariable<Versions> versions_;
};

}  // namespace femish
