#pragma once

#include "fem/solving/linear_solver.hpp"
#include "solvers/profile/profile_solver.hpp"

namespace femish {

/// The profile solver on GKK, with the unknowns of any substructure moved to the end.
class Condensation {
 public:
  /// Without a discretisation, the substructure lists rows in place of nodes.
  Condensation(const CompressedRowMatrix& reduced, const SolverSettings& settings,
               const Constraints& constraints, const std::optional<Discretisation>& on);

  std::vector<double> solve(std::span<const double> load) const;

  /// A* and b*: the equations of the substructure's unknowns, by ascending node number, once all
  /// the others are eliminated.
  CompressedRowMatrix matrix() const;
  std::vector<double> load(std::span<const double> whole) const;

 private:
  std::vector<double> moved(std::span<const double> load) const;

  std::vector<Index> old_of_new_;
  Index kept_count_ = 0;
  std::optional<ProfileSolver> solver_;
};

}  // namespace femish
