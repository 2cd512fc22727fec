#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solvers/tangent_solver.hpp"

namespace femish {

enum class NewtonOutcome {
  converged,
  out_of_iterations,
  stalled,   ///< the updates are down to rounding, short of the tolerance
  diverged,  ///< or it reached a state that the problem does not admit
  singular,
};

/// R(u, s) = 0, to be followed from a state at s = 0 to s = 1. It holds the present u.
class NonlinearProblem {
 public:
  struct Linearisation {
    const CompressedRowMatrix& tangent;  ///< always with the same pattern
    std::vector<double> residual;
    bool moves_constraints = false;  ///< the update brings prescribed values along, so is whole
  };

  virtual ~NonlinearProblem() = default;

  /// Returns to the state last kept, and makes s the goal. True if that state meets it already.
  virtual bool aim_at(double s) = 0;
  virtual void keep_state() = 0;

  virtual Linearisation linearise() = 0;

  /// Goes to the state last linearised less `damping` times `update`, and returns the residual
  /// there; nothing if that state is not admitted.
  virtual std::optional<std::vector<double>> try_update(std::span<const double> update,
                                                        double damping) = 0;

  /// Hears that the last try is taken. Returns the outcome, if that ends the iteration.
  virtual std::optional<NewtonOutcome> accept_update(std::span<const double> update,
                                                     double damping) = 0;

  /// A norm, in which the whole solution is about 1.
  virtual double size_of_update(std::span<const double> update) const = 0;

  /// Hears that the tangent is singular. True if later ones may not be.
  virtual bool regularise() = 0;
};

/// Newton's method with a line search, and continuation where that is not enough. The analysis of
/// the matrix is kept from one step to the next.
class Newton {
 public:
  /// Whole updates get `patience` iterations before they are judged to be going nowhere.
  explicit Newton(int patience) : patience_(patience) {}

  /// Tries for s = 1 at once, with whole updates, which are the quickest when a slender body turns.
  /// If that fails it searches along them; and then it halves the step, which grows again after a
  /// success. Each attempt has up to `most_iterations`, and running out of fewer than 8 is no sign
  /// of trouble, and ends it. The problem is left at its last iterate.
  NewtonOutcome follow(NonlinearProblem& problem, int most_iterations);

 private:
  NewtonOutcome iterate(NonlinearProblem& problem, int most_iterations, bool is_last);

  /// The damping that was taken, or 0.
  double search_line(NonlinearProblem& problem, std::span<const double> update, bool must_be_whole);

  int patience_;
  TangentSolver factors_;
  bool searches_lines_ = false;
  int iterations_ = 0;  ///< of the last attempt
};

}  // namespace femish
