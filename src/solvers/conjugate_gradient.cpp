#include "solvers/conjugate_gradient.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "solvers/incomplete_cholesky.hpp"
#include "solvers/vector_loops.hpp"
#include "sparse/substitution.hpp"

namespace femish {
namespace {

using Vector = Array<double>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double rounding_level = 4 * epsilon;
/// Above this residual, a tiny backward error only shows that A is singular to working precision.
constexpr double worst_useful_residual = 1e-3;
constexpr int most_passes = 5;

enum class Failure { not_finite, indefinite, singular, unconverged };

Error failure(Failure kind, const ConjugateGradientResult& progress) {
  const auto error = [&](std::string_view problem, std::string cause) {
    return Error(fmt::format("Conjugate gradients {} at step {}, with residual {:.3g}", problem,
                             progress.iterations, progress.residual))
        .because(std::move(cause));
  };
  const std::string direct = "fem define solve;c method direct";
  switch (kind) {
    case Failure::not_finite:
      return error("met a value that is not finite",
                   "A material value, load or boundary value is probably infinite or undefined.")
          .to_fix("correct it; if all are finite, try: " + direct);
    case Failure::indefinite:
      return error("found that the matrix is not positive definite",
                   "A material value may be zero or negative, or the equation indefinite.")
          .to_fix(direct);
    case Failure::singular:
      return error("found that the matrix is singular, or very nearly",
                   "Part of the model is probably free to move, with no value fixed.")
          .to_fix("fix a value in each part, or try: " + direct);
    case Failure::unconverged:
      break;
  }
  return error("did not converge",
               "The matrix is ill-conditioned: look for thin elements or extreme material values.")
      .to_fix(direct);
}

/// sum_j |a_ij| for each row, after the checks that need no iteration.
Vector checked_row_norms(const CompressedRowMatrix& matrix) {
  require_square(matrix, "The conjugate gradient method");
  Vector norms(matrix.row_count, 0.0);
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (const double value : matrix.values_of(row)) norms[row] += std::abs(value);
    const double diagonal = matrix.at(row, row);
    if (std::isfinite(norms[row]) && diagonal > 0) continue;
    throw failure(std::isfinite(norms[row]) ? Failure::indefinite : Failure::not_finite,
                  {.residual = 1})
        .because(fmt::format("See row {}, whose diagonal entry is {:.3g}.", row + 1, diagonal));
  }
  return norms;
}

template <class Matrix>
class Solver {
 public:
  /// `rows` is `matrix` in compressed rows, and `store` converts from those to its format.
  template <class Store>
  Solver(const Matrix& matrix, const CompressedRowMatrix& rows, Store store)
      : matrix_(matrix), order_(matrix.row_count), row_norms_(checked_row_norms(rows)) {
    IncompleteCholesky factor = incomplete_cholesky(rows);
    upper_ = store(transposed(factor.lower));
    lower_ = store(std::move(factor.lower));
    inverse_pivots_ = std::move(factor.inverse_pivots);
  }

  ConjugateGradientResult solve(std::span<const double> load, std::span<double> solution,
                                double tolerance) {
    progress_ = {.residual = 1};
    double largest = 0;
    for (const double value : load) {
      if (!std::isfinite(value)) throw failure(Failure::not_finite, progress_);
      largest = std::max(largest, std::abs(value));
    }
    if (largest == 0) {
      std::fill(solution.begin(), solution.end(), 0.0);
      return {};
    }

    // Scaling by a power of two is exact, and keeps the inner products in range.
    const double scale = std::ldexp(1.0, std::ilogb(largest));
    Vector b(order_);
    for_each_index(order_, [&](Index i) { b[i] = load[i] / scale; });
    Vector x = refined_solution(b, tolerance);
    for (double& value : x) {
      value *= scale;
      if (!std::isfinite(value)) throw failure(Failure::not_finite, progress_);
    }
    std::copy(x.begin(), x.end(), solution.begin());
    return progress_;
  }

 private:
  /// The residual that the iteration updates drifts from b - A x. Where that matters, a further
  /// pass solves for the difference.
  Vector refined_solution(const Vector& b, double tolerance) {
    load_norm_ = std::sqrt(dot(b, b));
    Vector x(order_, 0.0);
    Vector r = b;
    for (int pass = 0; pass < most_passes; ++pass) {
      const double target = std::max(tolerance, epsilon);
      const Vector correction = iterate(r, pass == 0 ? target : target / 4);
      for_each_index(order_, [&](Index i) { x[i] += correction[i]; });
      multiply(matrix_, x, r);
      for_each_index(order_, [&](Index i) { r[i] = b[i] - r[i]; });
      progress_.residual = std::sqrt(dot(r, r)) / load_norm_;
      if (progress_.residual <= tolerance) return x;
      if (backward_error(b, x, r) <= rounding_level) {
        if (progress_.residual > worst_useful_residual) throw failure(Failure::singular, progress_);
        progress_.limited_by_rounding = true;
        return x;
      }
    }
    throw failure(Failure::unconverged, progress_);
  }

  /// Preconditioned conjugate gradients on A x = r from x = 0, updating r until |r| <= target |b|.
  Vector iterate(Vector& r, double target) {
    const Offset most_iterations = 100 + std::min<Offset>(10 * Offset{order_}, 20'000);
    Vector x(order_, 0.0);
    Vector p(order_, 0.0);
    Vector z(order_);
    Vector& q = z;  // z is spent by the time that q = A p is formed
    double previous_rho = std::numeric_limits<double>::infinity();
    while (progress_.residual > target) {
      check_interrupt();
      if (progress_.iterations == most_iterations) throw failure(Failure::unconverged, progress_);
      ++progress_.iterations;

      precondition(r, z);
      const double rho = dot(r, z);
      const double beta = rho / previous_rho;
      previous_rho = rho;
      const double greatest_curvature = sum_over(order_, [&, beta](Index i) {
        p[i] = z[i] + beta * p[i];
        return row_norms_[i] * p[i] * p[i];
      });
      multiply(matrix_, p, q);
      const double curvature = dot(p, q);
      require_positive(curvature / greatest_curvature);

      const double alpha = rho / curvature;
      const double squared_norm = sum_over(order_, [&, alpha](Index i) {
        x[i] += alpha * p[i];
        r[i] -= alpha * q[i];
        return r[i] * r[i];
      });
      progress_.residual = std::sqrt(squared_norm) / load_norm_;
    }
    return x;
  }

  /// z = (I + L)^-T D^-1 (I + L)^-1 r
  void precondition(const Vector& r, Vector& z) const {
    substitute_forward(lower_, r, z);
    for_each_index(order_, [&](Index i) { z[i] *= inverse_pivots_[i]; });
    substitute_back(upper_, z, z);
  }

  /// Takes p^T A p over a bound on |p|^T |A| |p|, so that rounding alone makes it about epsilon.
  void require_positive(double relative_curvature) const {
    if (!std::isfinite(relative_curvature)) throw failure(Failure::not_finite, progress_);
    if (relative_curvature < -rounding_level) throw failure(Failure::indefinite, progress_);
    if (relative_curvature <= epsilon) throw failure(Failure::singular, progress_);
  }

  /// |r| / | |A| |x| + |b| | in the 1-norm. A is symmetric, so its row norms are its column norms.
  double backward_error(const Vector& b, const Vector& x, const Vector& r) const {
    const auto magnitude = [&](Index i) { return row_norms_[i] * std::abs(x[i]) + std::abs(b[i]); };
    return sum_over(order_, [&](Index i) { return std::abs(r[i]); }) / sum_over(order_, magnitude);
  }

  const Matrix& matrix_;
  Index order_;
  Vector row_norms_;
  Matrix lower_;
  Matrix upper_;
  std::vector<double> inverse_pivots_;
  double load_norm_ = 0;
  ConjugateGradientResult progress_;
};

}  // namespace

ConjugateGradientResult solve_by_conjugate_gradients(const CompressedRowMatrix& matrix,
                                                     std::span<const double> load,
                                                     std::span<double> solution, double tolerance) {
  Solver solver(matrix, matrix, [](CompressedRowMatrix factor) { return factor; });
  return solver.solve(load, solution, tolerance);
}

ConjugateGradientResult solve_by_conjugate_gradients(const RowColumnMatrix& matrix,
                                                     std::span<const double> load,
                                                     std::span<double> solution, double tolerance) {
  Solver solver(matrix, to_compressed_rows(matrix), to_row_column);
  return solver.solve(load, solution, tolerance);
}

ConjugateGradientResult solve_by_conjugate_gradients(const StripeMatrix& matrix,
                                                     std::span<const double> load,
                                                     std::span<double> solution, double tolerance) {
  Solver solver(matrix, to_compressed_rows(matrix), to_stripes);
  return solver.solve(load, solution, tolerance);
}

}  // namespace femish
