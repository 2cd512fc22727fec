#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "core/index.hpp"
#include "core/point.hpp"

namespace femish {

/// A box along the axes; empty to begin with.
struct Bounds {
  static constexpr double far = std::numeric_limits<double>::infinity();

  Point low{far, far, far};
  Point high{-far, -far, -far};

  void include(const Point& point) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }

  void widen(double margin) {
    low = low - Point{margin, margin, margin};
    high = high + Point{margin, margin, margin};
  }

  Point centre() const { return 0.5 * (low + high); }
  double diagonal() const;

  /// From the nearest point of the box.
  Point offset_of(const Point& point) const {
    Point offset;
    for (int axis = 0; axis < 3; ++axis)
      offset[axis] = point[axis] - std::min(std::max(point[axis], low[axis]), high[axis]);
    return offset;
  }

  double squared_distance(const Point& point) const {
    const Point offset = offset_of(point);
    return dot(offset, offset);
  }
};

/// A hierarchy of bounding boxes, split at the median along the longest axis.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Bounds> items);

  /// Calls `visit(item, bound)` for each item whose `bound(item)` is less than `limit`, taking the
  /// nearer branch first. Both are squared distances from the point, and `visit` may lower the
  /// limit.
  template <class Bound, class Visit>
  void search(const Point& point, const double& limit, Bound bound, Visit visit) const;

 private:
  /// An inner node's children lie at `link` and `link + 1`. A leaf's link is ~item.
  struct Node {
    Bounds bounds;
    Index link;
  };

  void build(Index node, std::span<Index> members, std::span<const Bounds> items);

  std::vector<Node> nodes_;
};

template <class Bound, class Visit>
void BoxTree::search(const Point& point, const double& limit, Bound bound, Visit visit) const {
  struct Candidate {
    double distance;
    Index link;
  };
  const auto candidate = [&](Index place) {
    const Node& node = nodes_[place];
    const double distance = node.bounds.squared_distance(point);
    const bool looks_closer = node.link < 0 && distance < limit;
    return Candidate{looks_closer ? std::max(distance, bound(~node.link)) : distance, node.link};
  };
  if (nodes_.empty()) return;
  std::array<Candidate, 64> waiting;  // at most one for each level
  waiting[0] = candidate(0);
  for (int count = 1; count > 0;) {
    Candidate next = waiting[--count];
    while (next.link >= 0 && next.distance < limit) {
      const std::array children{candidate(next.link), candidate(next.link + 1)};
      const int nearer = children[1].distance < children[0].distance ? 1 : 0;
      waiting[count++] = children[1 - nearer];
      next = children[nearer];
    }
    if (next.distance < limit) visit(~next.link, next.distance);
  }
}

}  // namespace femish
