#include "mesh/search/projector.hpp"

#include <cmath>

namespace femish {
namespace {

constexpr double touching = 1e-6;  // of a cell's diagonal

double squared(double value) { return value * value; }

double squared_bound(const Cell& cell, const Point& point) {
  const Point offset = cell.offset_of(point);
  return dot(offset, offset);
}

bool touches(const Cell& cell, double squared_distance) {
  const Point diagonal = cell.extent.high - cell.extent.low;
  return squared_distance <= squared(touching) * dot(diagonal, diagonal);
}

bool is_foot(const Cell& cell, const Minimum& minimum) {
  return !minimum.is_held || touches(cell, minimum.squared_distance);
}

// A cell's normals lie well within 45 degrees of its normal axes.
bool could_hold_foot(const Cell& cell, int dimension, const Point& point) {
  const Point offset = cell.offset_of(point);
  double sideways = 0;
  for (int i = 0; i < dimension; ++i) sideways += squared(offset[i]);
  return 2 * sideways <= dot(offset, offset) || sideways < squared(0.1 * cell.extent.diagonal());
}

// As if the cell filled its box. One that may have a collapsed side is entered at its centre.
Xi first_guess(const Cell& cell, const Point& point) {
  Xi u = 0.5 * (cell.low + cell.high);
  for (int i = 0; i < 3 && cell.reach > 0 && cell.high[i] > 0; ++i) {
    const double fraction = (dot(cell.axes[i], point) - cell.extent.low[i]) /
                            (cell.extent.high[i] - cell.extent.low[i]);
    u[i] = cell.low[i] + std::clamp(fraction, 0.0, 1.0) * (cell.high[i] - cell.low[i]);
  }
  return u;
}

Xi corner_of(const Cell& cell, int corner) {
  Xi u;
  for (int i = 0; i < 3; ++i) u[i] = (corner >> i & 1) != 0 ? cell.high[i] : cell.low[i];
  return u;
}

}  // namespace

Projector::Projector(const Mesh& mesh, std::vector<ElementSide> parts)
    : patches_(mesh, std::move(parts)), cells_(cut_into_cells(patches_)), tree_(cells_.bounds) {
  for (const Bounds& bounds : cells_.bounds) {
    largest_cell_ = std::max(largest_cell_, bounds.diagonal());
    for (int axis = 0; axis < 3; ++axis)
      rounding_ = std::max({rounding_, -1e-14 * bounds.low[axis], 1e-14 * bounds.high[axis]});
  }
}

std::optional<Projection> Projector::nearest(const Point& point, double within) const {
  return search(point, within, false);
}

std::optional<Projection> Projector::nearest_foot(const Point& point, double within) const {
  return search(point, within, true);
}

// Beyond a cell's reach the distance may have several minima. It is still nearly quadratic, so they
// lie on the border, and descents from the corners find them. Those wait until the best is known.
std::optional<Projection> Projector::search(const Point& point, double within,
                                            bool needs_foot) const {
  double limit = squared(within + rounding_);
  const Cell* best_cell = nullptr;
  Minimum best{};
  const auto consider = [&](const Cell& cell, const Minimum& minimum) {
    if (!(minimum.squared_distance < limit) || (needs_foot && !is_foot(cell, minimum))) return;
    best_cell = &cell;
    best = minimum;
    limit = squared(std::max(0.0, std::sqrt(minimum.squared_distance) - rounding_));
  };

  std::vector<std::pair<const Cell*, double>> doubtful;
  tree_.search(
      point, limit, [&](Index item) { return squared_bound(cells_.cells[item], point); },
      [&](Index item, double bound) {
        const Cell& cell = cells_.cells[item];
        if (needs_foot && !could_hold_foot(cell, patches_.domain(cell.patch).dimension(), point))
          return;
        const Minimum minimum = descend(patches_, cell, point, first_guess(cell, point));
        consider(cell, minimum);
        if (minimum.squared_distance > squared(cell.reach)) doubtful.emplace_back(&cell, bound);
      });
  for (const auto& [cell, bound] : doubtful) {
    const int corner_count = 1 << patches_.domain(cell->patch).dimension();
    for (int corner = 0; corner < corner_count && bound < limit; ++corner)
      consider(*cell, descend(patches_, *cell, point, corner_of(*cell, corner)));
  }
  if (best_cell == nullptr) return std::nullopt;
  return projection(*best_cell, best);
}

// A descent can be trapped on a collapsed side or in a fold, so the corners are the last resort.
std::vector<Projection> Projector::holders(const Point& point) const {
  std::vector<Projection> found;
  const auto try_from = [&](const Cell& cell, const Xi& start) {
    const Minimum minimum = descend(patches_, cell, point, start);
    if (touches(cell, minimum.squared_distance)) found.push_back(projection(cell, minimum));
  };
  std::vector<const Cell*> near;
  tree_.search(
      point, squared(touching * largest_cell_),
      [&](Index item) { return squared_bound(cells_.cells[item], point); },
      [&](Index item, double bound) {
        if (touches(cells_.cells[item], bound)) near.push_back(&cells_.cells[item]);
      });
  for (const Cell* cell : near) try_from(*cell, first_guess(*cell, point));
  for (const Cell* cell : near) {
    const int corner_count = 1 << patches_.domain(cell->patch).dimension();
    for (int corner = 0; corner < corner_count && found.empty(); ++corner)
      try_from(*cell, corner_of(*cell, corner));
  }

  std::sort(found.begin(), found.end(), [](const Projection& a, const Projection& b) {
    return std::pair(a.part, a.distance) < std::pair(b.part, b.distance);
  });
  const auto same_part = [](const Projection& a, const Projection& b) { return a.part == b.part; };
  found.erase(std::unique(found.begin(), found.end(), same_part), found.end());
  return found;
}

Projection Projector::projection(const Cell& cell, const Minimum& minimum) const {
  return {cell.patch, patches_.domain(cell.patch).xi_from_box(minimum.u),
          std::sqrt(minimum.squared_distance), is_foot(cell, minimum)};
}

}  // namespace femish
