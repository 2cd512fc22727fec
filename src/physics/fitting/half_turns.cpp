#include "physics/fitting/half_turns.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/interrupt.hpp"
#include "mesh/search/box_tree.hpp"

namespace femish {
namespace {

constexpr double half_turn = std::numbers::pi;
constexpr int neighbour_count = 8;
constexpr int range_count = 12;
constexpr int most_refits = 20;

// Turned angles displace an earlier choice only if they leave less than this share of the misfit.
constexpr double clearly_better = 0.95;

double half_turns_in(double angle) { return half_turn * std::round(angle / half_turn); }

struct PointPair {
  double cost;
  Index first;
  Index second;
};

void sort_by_cost(std::vector<PointPair>& pairs) {
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const PointPair& a, const PointPair& b) { return a.cost < b.cost; });
}

// Each point with its nearest few, the most nearly parallel pairs first.
std::vector<PointPair> neighbouring_pairs(const MeasuredAngles& measured,
                                          std::span<const Index> points) {
  std::vector<Bounds> boxes;
  for (const Index point : points)
    boxes.push_back({measured.positions[point], measured.positions[point]});
  const BoxTree tree(boxes);

  std::vector<PointPair> pairs;
  std::vector<std::pair<double, Index>> nearest;  // ascending in squared distance
  for (const Index point : points) {
    check_interrupt();
    nearest.clear();
    double limit = Bounds::far;
    const auto keep = [&](Index item, double squared_distance) {
      if (points[item] == point) return;
      const std::pair found(squared_distance, points[item]);
      nearest.insert(std::upper_bound(nearest.begin(), nearest.end(), found), found);
      if (size_of(nearest) > neighbour_count) nearest.pop_back();
      if (size_of(nearest) == neighbour_count) limit = nearest.back().first;
    };
    const auto no_bound = [](Index /*item*/) { return 0.0; };
    tree.search(measured.positions[point], limit, no_bound, keep);
    for (const auto& neighbour : nearest) {
      const double turn = measured.angles[point] - measured.angles[neighbour.second];
      pairs.push_back({std::abs(turn - half_turns_in(turn)), point, neighbour.second});
    }
  }
  sort_by_cost(pairs);
  return pairs;
}

// Each point with the next, the nearest pairs first. These join clusters, such as a scan's slices.
std::vector<PointPair> successive_pairs(const MeasuredAngles& measured,
                                        std::span<const Index> points) {
  std::vector<PointPair> pairs;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point step = measured.positions[points[i]] - measured.positions[points[i - 1]];
    pairs.push_back({dot(step, step), points[i - 1], points[i]});
  }
  sort_by_cost(pairs);
  return pairs;
}

// Disjoint sets of points. The angles of a set have been made continuous, and turn as one.
class UnwrappedSets {
 public:
  explicit UnwrappedSets(std::span<const double> angles)
      : angles_(angles), parents_(first_indices(size_of(angles))), shifts_(angles.size()) {}

  double angle(Index point) { return find(point).angle; }

  /// Turns the second point's set so that the pair lie within pi/2, unless they share a set.
  void join(const PointPair& pair) {
    const Member first = find(pair.first);
    const Member second = find(pair.second);
    if (first.root == second.root) return;
    parents_[second.root] = first.root;
    shifts_[second.root] = half_turns_in(first.angle - second.angle);
  }

 private:
  struct Member {
    Index root;
    double angle;
  };

  // Halves the path to the root as it goes.
  Member find(Index point) {
    double angle = angles_[point];
    for (; parents_[point] != point; point = parents_[point]) {
      shifts_[point] += shifts_[parents_[point]];
      parents_[point] = parents_[parents_[point]];
      angle += shifts_[point];
    }
    return {point, angle};
  }

  std::span<const double> angles_;
  std::vector<Index> parents_;
  std::vector<double> shifts_;  ///< beyond the parent's
};

// Turns the angles as a whole to lie nearest the start, which fixed nodes keep.
std::vector<double> nearest_start(std::vector<double> angles, const MeasuredAngles& measured) {
  double gap = 0;
  double weight = 0;
  for (std::size_t i = 0; i < angles.size(); ++i) {
    gap += measured.weights[i] * (measured.start[i] - angles[i]);
    weight += measured.weights[i];
  }
  const double shift = weight > 0 ? half_turns_in(gap / weight) : 0;
  for (double& angle : angles) angle += shift;
  return angles;
}

// Phase unwrapping along a minimum spanning tree, in which a stray angle ends up as a leaf and
// misleads no other. It follows any number of turns, if the points are dense enough.
std::vector<double> unwrapped_angles(const MeasuredAngles& measured) {
  std::vector<Index> points = first_indices(size_of(measured.angles));
  std::erase_if(points, [&](Index point) { return measured.weights[point] == 0; });
  UnwrappedSets sets(measured.angles);
  for (const PointPair& pair : neighbouring_pairs(measured, points)) sets.join(pair);
  for (const PointPair& pair : successive_pairs(measured, points)) sets.join(pair);
  std::vector<double> angles = measured.angles;
  for (const Index point : points) angles[point] = sets.angle(point);
  return nearest_start(std::move(angles), measured);
}

struct TurnedAngles {
  std::vector<double> angles;
  std::vector<double> residuals;  ///< of the fit to them

  double misfit(std::span<const double> weights) const {
    double sum = 0;
    for (std::size_t i = 0; i < weights.size(); ++i)
      sum += weights[i] * std::pow(std::remainder(residuals[i], half_turn), 2);
    return sum;
  }

  /// Moves each angle to within pi/2 of the fit. False if none that has weight moves.
  bool turn_towards_fit(std::span<const double> weights) {
    bool has_moved = false;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const double shift = half_turns_in(residuals[i]);
      angles[i] += shift;
      residuals[i] -= shift;
      has_moved = has_moved || (shift != 0 && weights[i] > 0);
    }
    return has_moved;
  }

  /// Turning and fitting each lower the objective, so this descends to a local minimum.
  void settle(std::span<const double> weights, const AngleFit& fit) {
    for (int count = 0; count < most_refits && turn_towards_fit(weights); ++count)
      residuals = fit(angles);
  }
};

// The best of several ranges of width pi. It suits a field that stays within one, such as that of
// a thin wall, however sparse the points.
TurnedAngles in_best_range(const MeasuredAngles& measured, const AngleFit& fit) {
  TurnedAngles best;
  for (int range = 0; range < range_count; ++range) {
    std::vector<double> angles = measured.angles;
    for (double& angle : angles) angle += half_turns_in(range * half_turn / range_count - angle);
    TurnedAngles trial{nearest_start(std::move(angles), measured)};
    trial.residuals = fit(trial.angles);
    if (range == 0 || trial.misfit(measured.weights) < best.misfit(measured.weights))
      best = std::move(trial);
  }
  return best;
}

}  // namespace

std::vector<double> fit_up_to_half_turns(const MeasuredAngles& measured, const AngleFit& fit) {
  const std::vector<double>& weights = measured.weights;
  // A half turn would twist the fibres against those outside the fit, and mirror any sheets.
  const bool has_start = std::ranges::any_of(measured.start, [](double at) { return at != 0; });
  TurnedAngles best{has_start ? nearest_start(measured.angles, measured) : measured.angles};
  best.residuals = fit(best.angles);
  bool may_jump = false;
  for (std::size_t i = 0; i < weights.size(); ++i)
    may_jump = may_jump || (weights[i] > 0 && std::abs(best.residuals[i]) > half_turn / 4);
  best.settle(weights, fit);
  if (!may_jump) return best.residuals;

  const auto consider = [&](TurnedAngles trial) {
    trial.settle(weights, fit);
    if (trial.misfit(weights) < clearly_better * best.misfit(weights)) best = std::move(trial);
  };
  consider(in_best_range(measured, fit));
  const std::vector<double> unwrapped = unwrapped_angles(measured);
  consider({unwrapped, fit(unwrapped)});
  best.residuals = fit(best.angles);
  best.turn_towards_fit(weights);
  return best.residuals;
}

}  // namespace femish
