#pragma once

#include <vector>

#include "basis/basis.hpp"

namespace femish {

/// Part of an element's border: an end of a line, an edge in 2-D, a face in 3-D.
/// A point (s, t) of the side lies at xi = origin + s tangents[0] + t tangents[1].
struct Side {
  int dimension;
  bool is_triangle;
  Xi origin;
  std::array<Xi, 2> tangents;
  std::vector<int> nodes;    ///< local nodes, s fastest; a sector's merged node is repeated
  std::vector<int> corners;  ///< those of them at its corners

  Xi xi_at(const Xi& on_side) const;
};

/// In CMISS's order: xi1 = 0, xi1 = 1, xi2 = 0 and so on. A face's own directions follow its normal
/// cyclically: (xi2, xi3), (xi3, xi1), (xi1, xi2). A simplex has xi1 = 0, xi2 = 0 (and xi3 = 0),
/// then the slanting side; a prism's two triangles come after those.
std::vector<Side> sides_of(const Basis& basis);

/// A straight run of local nodes between two corners, along increasing xi.
struct Edge {
  Xi start;
  Xi end;
  int direction;  ///< the highest xi that changes along it
  std::vector<int> nodes;
};

/// By first corner, then by last.
std::vector<Edge> edges_of(const Basis& basis);

}  // namespace femish
