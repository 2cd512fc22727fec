#pragma once

#include "physics/fitting/fit.hpp"

namespace femish {

/// The changes that one problem of a fit solves for: one for each group of tied nodal parameters
/// that acts on a part and is not fixed.
class Unknowns {
 public:
  /// A parameter changes by `factor` times an unknown, or not at all if that is no_index.
  struct Share {
    Index unknown = no_index;
    double factor = 1;
  };

  Unknowns(const Mesh& mesh, const Fit& fit, const FitProblem& problem,
           const VersionMapping* mapping);

  Index size() const { return count_; }

  /// For each of the variable's shape functions that is present in the part, scale factor included.
  std::span<const Share> of(Index part, int variable) const {
    return of_parts_[part * size_of(stored_) + variable];
  }

  /// The couplings of each unknown, ascending.
  IndexLists couplings() const;

  /// Ascending.
  std::vector<Index> parts_with(std::span<const Index> unknowns) const;

  void add(std::span<const double> changes, Nodes& nodes) const;

 private:
  std::vector<Variable> stored_;
  std::vector<std::vector<Share>> of_slots_;  ///< by variable, beside its nodal slots
  Lists<Share> of_parts_;                     ///< by part, then by variable
  Index count_ = 0;
};

}  // namespace femish
