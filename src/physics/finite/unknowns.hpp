#pragma once

#include "physics/finite/patch.hpp"

namespace femish::finite {

/// Splits the dofs into those that are fixed and those that move with an unknown. Tied dofs share
/// one unknown, and are all fixed if any of them is. A dof that no element uses is fixed too.
class Unknowns {
 public:
  Unknowns(const Body& body, const VersionMapping* mapping, const std::vector<bool>& is_prescribed);

  Index size() const { return size_of(weights_); }

  /// no_index if the dof is fixed.
  Index unknown_of(Index dof) const { return unknown_of_[dof]; }

  /// The dof changes by this much for each unit of change in its unknown, or in its leader.
  double coefficient(Index dof) const { return coefficients_[dof]; }

  /// The first dof of those that are tied together.
  Index leader_of(Index dof) const { return leaders_[dof]; }

  /// Gives the dofs that are tied to a prescribed one their share of its change.
  void spread(std::span<double> changes) const;

  /// Sums over each unknown's dofs.
  std::vector<double> reduced(std::span<const double> residual) const;

  /// The root mean square of the movement, as a fraction of the body's size.
  double size_of_update(std::span<const double> update) const;

 private:
  void weigh(const Body& body);

  std::vector<Index> unknown_of_;
  std::vector<Index> leaders_;
  std::vector<double> coefficients_;
  std::vector<std::pair<Index, Index>> followers_;  ///< each with the prescribed dof it follows
  std::vector<double> weights_;                     ///< 0 for a pressure
};

}  // namespace femish::finite
