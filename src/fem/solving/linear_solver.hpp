#pragma once

#include <memory>
#include <optional>

#include "core/progress.hpp"
#include "fem/dofs/constraints.hpp"
#include "fem/problem/equation.hpp"
#include "fem/solving/solver_settings.hpp"
#include "solvers/iteration.hpp"

namespace femish {

class TangentSolver;

/// What is known of a matrix and its use, before its values are.
struct MatrixTraits {
  enum class Use {
    few_loads,
    many_loads,
    inverse,  ///< very many loads, each to the last digits, as an eigensolver has
    tangent,  ///< a series of matrices with one pattern, any of which may be singular
  };

  bool is_definite = true;  ///< symmetric and positive definite, as far as is known
  Use use = Use::few_loads;
  std::optional<Discretisation> on;  ///< where its dofs lie, if they are a problem's
  bool is_assembled = true;          ///< and not read from a file
};

/// The one choice of a linear solver. It throws if the settings ask for one that cannot serve.
Method choose_method(const SolverSettings& settings, const MatrixTraits& traits);

/// Whether that is multigrid.
bool takes_multigrid(const SolverSettings& settings, const MatrixTraits& traits);

/// What one or more solvers have done.
struct SolverRecord {
  std::string_view solver;
  int iterations = 0;
  double residual = 0;  ///< the worst, relative to its load

  /// Throws if the residual shows a singular matrix.
  void require_regular() const;
  /// The same, and warns if it misses the tolerance.
  void check(const SolverSettings& settings, const Warn& warn) const;
};

/// Solves T^T K T x = T^T b by the method that `choose_method` gives, for any number of loads.
class LinearSolver {
 public:
  struct Reports {
    SolverRecord* record = nullptr;  ///< without one, no residual is found
    Warn warn;
    Progress progress;
  };

  /// It refers to the constraints.
  LinearSolver(SolverSettings settings, MatrixTraits traits, const Constraints& constraints,
               Reports reports = {nullptr, {}, {}});
  ~LinearSolver();

  Method method() const { return method_; }
  const SolverSettings& settings() const { return settings_; }
  /// Those of an indefinite tangent, which can tell whether it is stable.
  const TangentSolver& tangent_factors() const;

  /// Takes K, over every dof, and refers to it. Any later one must have the same pattern. If it is
  /// singular, an indefinite tangent gives false, and any other matrix an error.
  bool prepare(const BlockMatrix& matrix);
  /// The same with T^T K T, for any method but multigrid.
  bool prepare(const CompressedRowMatrix& reduced);

  /// Replaces b by T x. Both are by dof.
  void solve(std::span<double> values);
  /// x, from T^T b.
  std::vector<double> solve_reduced(std::span<const double> load);

 private:
  struct State;

  void fall_back(const Error& failure);
  double tolerance() const;
  void note(const IterationResult& result) const;

  SolverSettings settings_;
  MatrixTraits traits_;
  const Constraints& constraints_;
  Reports reports_;
  Method method_;
  std::unique_ptr<State> state_;
};

}  // namespace femish
