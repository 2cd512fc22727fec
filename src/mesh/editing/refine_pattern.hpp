#pragma once

#include <vector>

#include "basis/sides.hpp"

namespace femish {

/// Where a box is cut. A simplex is always split at the middle of every edge.
struct Cut {
  int direction = 0;
  double at = 0.5;
};

/// How any element of one basis is split. The basis is a box, triangle or tetrahedron.
struct SplitPattern {
  static constexpr int none = -1;

  /// A place where a child has a node.
  struct Site {
    Xi xi;
    int old_node = none;  ///< the parent's local node, if it has one there

    /// It lies `fraction` of the way between these local nodes of the parent.
    std::array<int, 2> ends{};
    double fraction = 0;

    /// By direction, the parent's parameters that are first derivatives at the two ends.
    std::array<std::vector<int>, 3> end_slopes;

    int cut_edge = none;      ///< the parent's edge, if children meet here in the middle of one
    bool starts_row = false;  ///< whether it lies at xi1 = 0 in some child
  };

  /// A multiple of one of the parent's scaled parameters.
  struct Term {
    int parameter;
    double weight;
  };

  struct Child {
    std::vector<int> sites;  ///< by local node

    /// By parameter, its value with respect to the parent's xi. At an old node that is one term.
    std::vector<std::vector<Term>> terms;

    std::vector<int> parent_sides;  ///< by side; none for one that lies inside the parent
    double width = 1;               ///< its share of the parent, across the cut
  };

  SplitPattern(const Basis& basis, Cut cut);

  std::vector<BasisParameter> parameters;
  std::vector<int> first_parameters;  ///< by local node, and one more
  std::vector<Edge> edges;
  std::vector<Site> sites;  ///< in the order in which cm numbers new nodes
  std::vector<Child> children;
};

}  // namespace femish
