#pragma once

#include <optional>
#include <span>
#include <vector>

#include <span>
#include <vector>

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
    std::vector<double> residual;
    bool moves_constraints = false;  ///< the update brings prescribed values along, so is whole
  };

  virtual ~NonlinearProblem() = default;

  /// Returns to the state last kept, and makes s the goal. True if that state meets it already.
  virtual bool aim_at(double s) = 0;
  virtual void keep_state() = 0;

  /// Readies the tangent at the present state. Nothing if it is singular, or there are no unknowns.
  virtual std::optional<Linearisation> linearise() = 0;

  /// The update that this tangent gives for a residual.
  virtual std::vector<double> solve(std::span<const double> residual) = 0;

  /// Goes to the state last linearised less `damping` times `update`, and returns the residual
  /// there; nothing if that state is not admitted.
  virtual std::optional<std::vector<double>> try_update(std::span<const double> update,
                                                        double damping) = 0;

  /// Hears that the last try is taken. Returns the outcome, if that ends the iteration.
  virtual std::optional<NewtonOutcome> accept_update(std::span<const double> update,
                                                     double damping) = 0;

  /// A norm, in which the whole solution is about 1.
  virtual double size_of_update(std::span<const double> update) const = 0;

  /// A norm of the residual, at the present state or the last that was tried.
  virtual double size_of_residual() const = 0;

  /// Whether the present state is as good as one that this update would correct.
  virtual bool is_negligible(std::span<const double> update) const = 0;

  /// Hears that the tangent is singular. True if later ones may not be.
  virtual bool regularise() = 0;
};

/// Newton's method with a line search, and continuation where that is not enough.
///
/// A problem's own measure of its residual depends on the units, and a stiff part can hide a soft
/// one from it. So a state has converged only if the next update, which has neither fault, is
/// negligible too.
class Newton {
 public:
  /// Whole updates get `patience` iterations before they are judged to be going nowhere.
  explicit Newton(int patience) : patience_(patience) {}

  /// Tries for s = 1 at once, with whole updates, which are the quickest when a slender body turns.
  /// If that fails it searches along them; and then it halves the step, which grows again after a
  /// success. Each attempt has up to `most_iterations`, and running out of fewer than 8 is no sign
  /// of trouble, and ends it. The problem is left at its last iterate.
  NewtonOutcome follow(NonlinearProblem& problem, int most_iterations);

  /// For when `follow` has given up: lowers the residual from the present state, by however small a
  /// part of each update that takes. True if it converges after all.
  bool descend(NonlinearProblem& problem, int most_iterations);

  /// Those of the last attempt.
  int iterations() const { return iterations_; }

 private:
  struct Trial {
    double damping;
    std::vector<double> residual;
  };

  NewtonOutcome attempt(NonlinearProblem& problem, double goal, int most_iterations);
  NewtonOutcome iterate(NonlinearProblem& problem, int most_iterations, bool is_last);

  /// The part of the update that was taken, if any was.
  std::optional<Trial> search_line(NonlinearProblem& problem, std::span<const double> update,
                                   bool must_be_whole);

  bool has_settled(NonlinearProblem& problem, std::span<const double> residual,
                   double last_size) const;

  int patience_;
  bool searches_lines_ = false;
  int iterations_ = 0;  ///< of the last attempt
};

}  // namespace femish
