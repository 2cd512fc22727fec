#pragma once

#include <memory>
#include <vector>

#include "mesh/editing/refine_nodes.hpp"
#include "mesh/editing/refine_pattern.hpp"
#include "mesh/geometry/element_map.hpp"

namespace femish {

/// An edge that some element has split, by its ends and the node where it was cut.
struct CutEdge {
  Index start;
  Index end;
  Index node;

  /// Round an axis, the same ends in the other order make another edge.
  bool is_directed;

  auto operator<=>(const CutEdge&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Splits one element at a time, so that its children interpolate what it did.
class ElementSplitter {
 public:
  ElementSplitter(const Mesh& mesh, GrowingNodes& nodes, Cut cut, bool zeroes_cross_derivatives);

  /// The children, with the parent's number, until the next call. Calculated scale factors are left
  /// to be updated. Adds to `cut_edges`.
  std::span<ElementRecord> split(Index element, std::vector<CutEdge>& cut_edges);

  const SplitPattern& pattern(Index basis) { return plan(basis).pattern; }

 private:
  struct Plan {
    SplitPattern pattern;
    ElementMap map;  ///< at the pattern's sites
  };

  Plan& plan(Index basis);
  double spacing();
  void place_nodes(Index basis, double least_spacing);
  void find_units(Index basis, int site, const MappedPoint& point);
  void interpolate(Variable variable, Index basis);
  void evaluate(const SplitPattern& made, const SplitPattern::Child& child, int node);
  bool reduce_theta(const SplitPattern& made, const SplitPattern::Site& site);
  void share_factors(Index basis);

  const Mesh& mesh_;
  GrowingNodes& nodes_;
  Cut cut_;
  bool zeroes_cross_derivatives_;
  ElementValues values_;
  std::vector<Variable> variables_;
  std::vector<std::unique_ptr<Plan>> plans_;  ///< by basis

  Index element_ = no_index;
  ElementRecord parent_;
  std::vector<ElementRecord> children_;

  // For the basis and variable in hand.
  std::vector<Index> site_nodes_;
  std::vector<Xi> site_units_;  ///< what a derivative along each xi is divided by to be stored
  std::vector<double> parameters_;
  std::vector<double> slots_;
};

}  // namespace femish
