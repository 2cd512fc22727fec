#include "mesh/search/cells.hpp"

#include <cmath>

#include "basis/polynomials.hpp"
#include "core/distance.hpp"
#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish {
namespace {

constexpr double most_turn = 0.35;  // radians

// A fold or a cusp turns however closely it is cut.
constexpr std::array narrowest_by_dimension{1.0 / 256, 1.0 / 32, 1.0 / 8};

double volume_of(const Jet& jet) {
  return dot(cross(jet.tangents[0], jet.tangents[1]), jet.tangents[2]);
}

// Near enough the angle between them. A vector that is mere rounding error has no direction.
double turn_between(const Point& a, const Point& b, double negligible) {
  if (length(a) <= negligible || length(b) <= negligible) return 0;
  return length(1 / length(a) * a - 1 / length(b) * b);
}

// Gram-Schmidt on the tangents, and then on the coordinate axes until there are three.
std::array<Point, 3> axes_along(const std::array<Point, 3>& tangents) {
  std::array<Point, 3> axes{};
  int count = 0;
  for (const Point& seed :
       {tangents[0], tangents[1], tangents[2], Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, 1}}) {
    Point rest = seed;
    for (int i = 0; i < count; ++i) rest = rest - dot(rest, axes[i]) * axes[i];
    if (count < 3 && length(rest) > 1e-3 * length(seed)) axes[count++] = 1 / length(rest) * rest;
  }
  return axes;
}

// A cell's map on an even grid: at its corners if it is multilinear, and otherwise at thirds.
class Survey {
 public:
  Survey(const Patches& patches, const Cell& cell)
      : dimension_(patches.domain(cell.patch).dimension()),
        steps_(patches.is_multilinear(cell.patch) ? 1 : 3) {
    Degrees degrees{};
    std::fill_n(degrees.begin(), dimension_, steps_);
    const Xi width = cell.high - cell.low;
    jets_.reserve(term_count(degrees));
    for (Xi u : even_grid(degrees)) {
      for (int i = 0; i < dimension_; ++i) u[i] = cell.low[i] + width[i] * u[i];
      Jet& jet = jets_.emplace_back(patches.at(cell.patch, u));
      for (int i = 0; i < dimension_; ++i) {
        jet.tangents[i] = width[i] * jet.tangents[i];
        size_ = std::max(size_, length(jet.tangents[i]));
      }
    }
  }

  double size() const { return size_; }

  // How far the tangent, or the normal of a surface or face, would turn across the cell at its
  // fastest rate.
  double turn(int i) const {
    double most = 0;
    for (int point = 0; point < size_of(jets_); ++point) {
      if (step_of(point, i) == steps_) continue;
      const auto& here = jets_[point].tangents;
      const auto& next = jets_[point + stride(i)].tangents;
      most = std::max(most, turn_between(here[i], next[i], 1e-7 * size_));
      for (int j = 0; j < dimension_; ++j) {
        if (j == i) continue;
        most = std::max(most, turn_between(cross(here[i], here[j]), cross(next[i], next[j]),
                                           1e-7 * size_ * size_));
      }
    }
    return steps_ * most;
  }

  // At its narrowest, at right angles to each other direction. It is 0 if the cell is degenerate.
  double width(int i) const {
    double least = size_;
    for (const Jet& jet : jets_) {
      if (dimension_ == 3 && !(volume_of(jet) * volume_of(jets_[0]) > 0)) return 0;
      for (int j = 0; j < dimension_; ++j) {
        const double across =
            j == i ? length(jet.tangents[i])
                   : length(cross(jet.tangents[i], jet.tangents[j])) / length(jet.tangents[j]);
        least = across > 1e-7 * size_ ? std::min(least, across) : 0;
      }
    }
    return least;
  }

  // The Bezier points of the polynomial through the grid, whose convex hull holds it.
  std::vector<Point> control_points() const {
    std::vector<Point> points;
    points.reserve(jets_.size());
    for (const Jet& jet : jets_) points.push_back(jet.position);
    for (int direction = 0; direction < dimension_ && steps_ == 3; ++direction) {
      for (int start = 0; start < size_of(points); ++start) {
        if (step_of(start, direction) != 0) continue;
        const auto row = [&](int i) -> Point& { return points[start + i * stride(direction)]; };
        const Point second = 1.0 / 6 * (18 * row(1) - 5 * row(0) - 9 * row(2) + 2 * row(3));
        row(2) = 1.0 / 6 * (18 * row(2) - 5 * row(3) - 9 * row(1) + 2 * row(0));
        row(1) = second;
      }
    }
    return points;
  }

 private:
  int stride(int direction) const {
    return std::array{1, steps_ + 1, (steps_ + 1) * (steps_ + 1)}[direction];
  }
  int step_of(int point, int direction) const { return point / stride(direction) % (steps_ + 1); }

  int dimension_;
  int steps_;
  std::vector<Jet> jets_;  ///< with tangents scaled to span the cell
  double size_ = 0;
};

void add_whole(const Patches& patches, Cell cell, const Survey& survey, Cells& result) {
  cell.axes = axes_along(patches.at(cell.patch, 0.5 * (cell.low + cell.high)).tangents);
  Bounds bounds;
  for (const Point& point : survey.control_points()) {
    if (!std::isfinite(dot(point, point))) {
      throw Error("An element's coordinates are not finite throughout")
          .to_fix("check the nodal values and derivatives: fem list nodes");
    }
    bounds.include(point);
    cell.extent.include(
        {dot(cell.axes[0], point), dot(cell.axes[1], point), dot(cell.axes[2], point)});
  }
  // A cubic follows an arc of `most_turn` to 2e-5 of its length.
  const double margin = patches.is_polynomial(cell.patch) ? 0 : 1e-3 * survey.size();
  bounds.widen(margin);
  cell.extent.widen(margin);
  result.cells.push_back(cell);
  result.bounds.push_back(bounds);
}

void add_cut(const Patches& patches, Cell cell, Cells& result) {
  const int dimension = patches.domain(cell.patch).dimension();
  const Survey survey(patches, cell);
  int sharpest = -1;
  double greatest = most_turn;
  cell.reach = Bounds::far;
  for (int i = 0; i < dimension; ++i) {
    const double turn = survey.turn(i);
    cell.reach = std::min(cell.reach, 0.4 * survey.width(i) / (turn + 1e-9));
    if (turn > greatest && cell.high[i] - cell.low[i] > narrowest_by_dimension[dimension - 1]) {
      sharpest = i;
      greatest = turn;
    }
  }
  if (sharpest < 0) return add_whole(patches, cell, survey, result);
  Cell upper = cell;
  cell.high[sharpest] = upper.low[sharpest] = (cell.low[sharpest] + cell.high[sharpest]) / 2;
  add_cut(patches, cell, result);
  add_cut(patches, upper, result);
}

}  // namespace

Cells cut_into_cells(const Patches& patches) {
  constexpr Index batch_size = 8;
  std::vector<Cells> batches((patches.size() + batch_size - 1) / batch_size);
  for_each_range(size_of(batches), 1, [&](Index begin, Index end) {
    for (Index patch = begin * batch_size; patch < std::min(end * batch_size, patches.size());
         ++patch) {
      check_interrupt();
      Cell cell{patch};
      std::fill_n(cell.high.begin(), patches.domain(patch).dimension(), 1.0);
      add_cut(patches, cell, batches[patch / batch_size]);
    }
  });
  Cells all;
  for (const Cells& batch : batches) {
    all.cells.insert(all.cells.end(), batch.cells.begin(), batch.cells.end());
    all.bounds.insert(all.bounds.end(), batch.bounds.begin(), batch.bounds.end());
  }
  return all;
}

}  // namespace femish
