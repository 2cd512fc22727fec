#include "formats/pictures/outlines.hpp"

#include <algorithm>
#include <cmath>

namespace femish {
namespace {

constexpr double tolerance = 0.05;
constexpr double grid_density = 997;  // a prime, so that round coordinates do not lie on a tie

double distance_to_segment(PagePoint point, PagePoint start, PagePoint end) {
  const PagePoint along{end.x - start.x, end.y - start.y};
  const PagePoint offset{point.x - start.x, point.y - start.y};
  const double square = along.x * along.x + along.y * along.y;
  const double part =
      square > 0 ? std::clamp((offset.x * along.x + offset.y * along.y) / square, 0.0, 1.0) : 0;
  return std::hypot(offset.x - part * along.x, offset.y - part * along.y);
}

double twice_signed_area(std::span<const PagePoint> corners) {
  double sum = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const PagePoint next = corners[(i + 1) % corners.size()];
    sum += (corners[i].x - next.x) * (corners[i].y + next.y);
  }
  return sum;
}

}  // namespace

Polyline simplified(const Polyline& line) {
  if (line.size() < 3) return line;
  Polyline kept{line.front()};
  std::size_t start = 0;
  for (std::vector<std::size_t> ends{line.size() - 1}; !ends.empty();) {
    std::size_t farthest = start;
    double greatest = tolerance;
    for (std::size_t i = start + 1; i < ends.back(); ++i) {
      const double gap = distance_to_segment(line[i], line[start], line[ends.back()]);
      if (gap <= greatest) continue;
      greatest = gap;
      farthest = i;
    }
    if (farthest != start) {
      ends.push_back(farthest);
      continue;
    }
    start = ends.back();
    ends.pop_back();
    kept.push_back(line[start]);
  }
  return kept;
}

void Tiling::add(std::span<const PagePoint> corners) {
  const auto corner = [&](std::size_t i) {
    const auto [x, y] = corners[i % corners.size()];
    return Corner(std::llround(x * grid_density), std::llround(y * grid_density));
  };
  const std::size_t turn = twice_signed_area(corners) < 0 ? 1 : 0;
  for (std::size_t i = 0; i < corners.size(); ++i) add_edge(corner(i + turn), corner(i + 1 - turn));
}

void Tiling::add_edge(Corner from, Corner to) {
  if (from == to) return;
  const auto [first, last] = edges_.equal_range(to);
  const auto reverse =
      std::find_if(first, last, [&](const auto& edge) { return edge.second == from; });
  if (reverse == last) {
    edges_.emplace(from, to);
  } else {
    edges_.erase(reverse);
  }
}

// As many edges leave a corner as enter it, so a walk can stop only where it began.
std::vector<Polyline> Tiling::outlines() && {
  const auto place_of = [](Corner corner) {
    return PagePoint{static_cast<double>(corner.first) / grid_density,
                     static_cast<double>(corner.second) / grid_density};
  };
  std::vector<Polyline> loops;
  while (!edges_.empty()) {
    Polyline loop{place_of(edges_.begin()->first)};
    for (auto edge = edges_.begin(); edge != edges_.end();) {
      const Corner next = edge->second;
      edges_.erase(edge);
      loop.push_back(place_of(next));
      edge = edges_.find(next);
    }
    loops.push_back(simplified(loop));
  }
  return loops;
}

}  // namespace femish
