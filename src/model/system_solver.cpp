#include "model/system_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solvers/conjugate_gradient.hpp"
#include "solvers/direct.hpp"
#include "solvers/gmres.hpp"
#include "solvers/profile/profile_solver.hpp"

namespace femish {
namespace {

using SharedRows = std::shared_ptr<const CompressedRowMatrix>;

void note_residual(double residual, Solution& record) {
  if (!(residual <= record.residual)) record.residual = residual;
}

// The load of a transient that has died away would lose its digits to underflow in the solve, and
// its residual would pass for that of a singular matrix. Scaling by a power of two is exact.
int exponent_if_tiny(std::span<const double> load) {
  double largest = 0;
  for (const double value : load) largest = std::max(largest, std::abs(value));
  return largest > 0 && largest < 1e-100 ? std::ilogb(largest) : 0;
}

void shift_exponents(std::span<double> values, int shift) {
  if (shift == 0) return;
  for (double& value : values) value = std::ldexp(value, shift);
}

template <class Factors>
PreparedSolver by_substitution(std::shared_ptr<Factors> factors, const SharedRows& rows,
                               double tolerance, Solution& record) {
  return [factors = std::move(factors), rows, tolerance, &record](std::span<const double> load) {
    const int exponent = exponent_if_tiny(load);
    std::vector<double> scaled(load.begin(), load.end());
    shift_exponents(scaled, -exponent);
    std::vector<double> unknowns = factors->solve(scaled);
    const auto solve = [&](std::span<const double> other) { return factors->solve(other); };
    note_residual(judged_residual(*rows, scaled, unknowns, tolerance, solve), record);
    shift_exponents(unknowns, exponent);
    return unknowns;
  };
}

// It keeps alive any `rows` that the iteration refers to.
PreparedSolver by_iteration(Iteration iteration, const SharedRows& rows, double tolerance,
                            Solution& record) {
  return
      [iteration = std::move(iteration), rows, tolerance, &record](std::span<const double> load) {
        std::vector<double> unknowns(load.size());
        const IterationResult result = iteration(load, unknowns, tolerance);
        record.iterations += result.iterations;
        note_residual(result.residual, record);
        return unknowns;
      };
}

Iteration conjugate_gradients_in_storage(const StoredMatrix& matrix) {
  if (!is_symmetric(*matrix.compressed_rows())) {
    throw Error("Conjugate gradients need a symmetric matrix, and this one is not")
        .to_fix("fem define solve;c method direct, or method gmres");
  }
  const StoredMatrix::Formats& stored = matrix.in_storage();
  if (const auto* stripes = std::get_if<StripeMatrix>(&stored))
    return conjugate_gradients(*stripes);
  if (const auto* pairs = std::get_if<RowColumnMatrix>(&stored)) return conjugate_gradients(*pairs);
  return conjugate_gradients(std::get<CompressedRowMatrix>(stored));  // only GK is ever in blocks
}

}  // namespace

PreparedSolver prepare_solver(const StoredMatrix& matrix, Method method,
                              const SolveSettings& settings, Solution& record) {
  if (matrix.arrays().row_count == 0) {
    record.solver = "every value fixed";
    return [](std::span<const double>) { return std::vector<double>(); };
  }
  const double tolerance = settings.tolerance_in_force();
  if (method == Method::conjugate_gradients) {
    record.solver = "conjugate gradients";
    return by_iteration(conjugate_gradients_in_storage(matrix), nullptr, tolerance, record);
  }
  const SharedRows rows = matrix.compressed_rows();
  if (method == Method::gmres) {
    record.solver = "GMRES";
    return by_iteration(gmres(*rows), rows, tolerance, record);
  }
  if (method == Method::profile) {
    record.solver = "the profile solver";
    return by_substitution(std::make_shared<ProfileSolver>(*rows, ProfileOptions{settings.profile}),
                           rows, tolerance, record);
  }
  auto factors = std::make_shared<DirectSolver>(*rows);
  record.solver = factors->library();
  return by_substitution(std::move(factors), rows, tolerance, record);
}

void check_residual(const Solution& record, Method method, const SolveSettings& settings,
                    const Warn& warn) {
  const double residual = record.residual;
  if (is_iterative(method)) {
    if (residual > settings.tolerance_in_force())
      warn(fmt::format("Rounding keeps the residual at {:.2g}, above the tolerance", residual));
    return;
  }
  // Rounding can leave a singular matrix a small pivot in place of a zero. The residual tells.
  if (!(residual < 0.01)) {
    throw Error(fmt::format("The matrix is singular or nearly so: the relative residual is {:.2g}",
                            residual))
        .to_fix("look for a part held only through a far weaker one, or for values that overflow");
  }
  if (const double bound = settings.tolerance.value_or(1e-6); residual > bound)
    warn(fmt::format("Rounding leaves a relative residual of {:.2g}, above {:g}", residual, bound));
}

}  // namespace femish
