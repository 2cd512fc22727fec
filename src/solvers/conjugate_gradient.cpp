#include "solvers/conjugate_gradient.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "solvers/incomplete_cholesky.hpp"
#include "solvers/residual.hpp"
#include "solvers/rounding.hpp"
#include "solvers/vector_loops.hpp"
#include "sparse/triangular_solves.hpp"

namespace femish {
namespace {

using Vector = Array<double>;

constexpr int most_passes = 5;

enum class Failure { not_finite, indefinite, singular, unconverged };

Error failure(Failure kind, const IterationResult& progress) {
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

class ConjugateGradients {
 public:
  explicit ConjugateGradients(const DefiniteSystem& system)
      : system_(system), row_norms_(system.row_norms), order_(size_of(row_norms_)) {}

  IterationResult solve(std::span<const double> load, std::span<double> solution,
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
    load_ = load;
    scale_ = std::ldexp(1.0, std::ilogb(largest));
    const Vector x = refined_solution(tolerance);
    if (sum_over(order_, [&](Index i) { return std::isfinite(x[i] * scale_) ? 0 : 1; }) > 0) {
      throw failure(Failure::not_finite, progress_);
    }
    for_each_index(order_, [&](Index i) { solution[i] = x[i] * scale_; });
    return progress_;
  }

 private:
  double b(Index i) const { return load_[i] / scale_; }

  /// The residual that the iteration updates drifts from b - A x. Where that matters, a further
  /// pass solves for the difference.
  Vector refined_solution(double tolerance) {
    Vector r = zeros<double>(order_);
    for_each_index(order_, [&](Index i) { r[i] = b(i); });
    yardstick_ = yardstick_for(r, row_norms_);
    const double target = std::max(tolerance, epsilon);
    Vector x = iterate(r, target);
    double change = std::numeric_limits<double>::infinity();
    for (int pass = 1;; ++pass) {
      system_.multiply(x, r);
      for_each_index(order_, [&](Index i) { r[i] = b(i) - r[i]; });
      progress_.residual = std::min(norm_of(r) / yardstick_.length, change);
      if (progress_.residual <= tolerance) return x;
      const bool may_be_rounding = !yardstick_.has_stiff_rows || pass > 2;
      if (may_be_rounding && backward_error(x, r) <= rounding_level) {
        if (progress_.residual > worst_useful_residual) throw failure(Failure::singular, progress_);
        progress_.limited_by_rounding = true;
        return x;
      }
      if (pass == most_passes) throw failure(Failure::unconverged, progress_);
      const Vector correction = iterate(r, target / 4);
      for_each_index(order_, [&](Index i) { x[i] += correction[i]; });
      if (yardstick_.has_stiff_rows) change = norm_of(correction) / norm_of(x);
    }
  }

  /// Preconditioned conjugate gradients on A x = r from x = 0, updating r until it meets the
  /// target.
  Vector iterate(Vector& r, double target) {
    Vector x = zeros<double>(order_);
    Vector p = zeros<double>(order_);
    Vector z = zeros<double>(order_);
    Vector& q = z;  // z is spent by the time that q = A p is formed
    double previous_rho = std::numeric_limits<double>::infinity();
    double unit = 1;  // of r, p and z
    for (double length = norm_of(r); length * unit / yardstick_.length > target;) {
      check_interrupt();
      if (progress_.iterations == system_.most_iterations)
        throw failure(Failure::unconverged, progress_);
      ++progress_.iterations;

      // With stiff rows r may have far to fall, and a preconditioner may be in single precision.
      if (length < 1e-12 || length > 1e12) {
        const double factor = std::ldexp(1.0, -std::ilogb(length));
        for_each_index(order_, [&, factor](Index i) { r[i] *= factor; });
        previous_rho *= factor;
        unit /= factor;
      }
      system_.precondition(r, z);
      const double rho = dot(r, z);
      const double beta = rho / previous_rho;
      previous_rho = rho;
      const double greatest_curvature = sum_over(order_, [&, beta](Index i) {
        p[i] = z[i] + beta * p[i];
        return row_norms_[i] * p[i] * p[i];
      });
      system_.multiply(p, q);
      const double curvature = dot(p, q);
      require_positive(curvature / greatest_curvature);

      const double alpha = rho / curvature;
      const double squared_norm = sum_over(order_, [&, alpha, step = alpha * unit](Index i) {
        x[i] += step * p[i];
        r[i] -= alpha * q[i];
        return r[i] * r[i];
      });
      length = std::sqrt(squared_norm);
      progress_.residual = length * unit / yardstick_.length;
      if (system_.on_iteration) system_.on_iteration(progress_);
    }
    return x;
  }

  /// Takes p^T A p over a bound on |p|^T |A| |p|, so that rounding alone makes it about epsilon.
  void require_positive(double relative_curvature) const {
    if (!std::isfinite(relative_curvature)) throw failure(Failure::not_finite, progress_);
    if (relative_curvature < -rounding_level) throw failure(Failure::indefinite, progress_);
    if (relative_curvature <= epsilon) throw failure(Failure::singular, progress_);
  }

  /// |r| / | |A| |x| + |b| | in the 1-norm. A is symmetric, so its row norms are its column norms.
  double backward_error(const Vector& x, const Vector& r) const {
    const auto magnitude = [&](Index i) { return row_norms_[i] * std::abs(x[i]) + std::abs(b(i)); };
    return sum_over(order_, [&](Index i) { return std::abs(r[i]); }) / sum_over(order_, magnitude);
  }

  const DefiniteSystem& system_;
  std::span<const double> row_norms_;
  Index order_;
  std::span<const double> load_;
  double scale_ = 1;
  Yardstick yardstick_;
  IterationResult progress_;
};

/// `rows` is `matrix` in compressed rows, and `store` converts from those to its format.
template <class Matrix, class Store>
Iteration with_incomplete_cholesky(const Matrix& matrix, const CompressedRowMatrix& rows,
                                   Store store) {
  require_square(rows, "The conjugate gradient method");
  Vector norms(rows.row_count);
  Vector diagonal(rows.row_count);
  for (Index row = 0; row < rows.row_count; ++row) {
    for (const double value : rows.values_of(row)) norms[row] += std::abs(value);
    diagonal[row] = rows.at(row, row);
  }
  require_positive_diagonal(diagonal, norms);

  // The norms as they would be if every unknown had this row's unit.
  Vector roots(rows.row_count);
  std::ranges::transform(diagonal, roots.begin(), [](double value) { return std::sqrt(value); });
  for (Index row = 0; row < rows.row_count; ++row) {
    norms[row] = 0;
    for (Offset entry = rows.row_index[row]; entry < rows.row_index[row + 1]; ++entry)
      norms[row] += std::abs(rows.values[entry]) / roots[rows.column_index[entry]] * roots[row];
  }

  IncompleteCholesky factor = incomplete_cholesky(rows);
  Matrix mirror = store(transposed(factor.lower));
  // z = (I + L)^-T D^-1 (I + L)^-1 r
  auto precondition = [upper = std::move(mirror), lower = store(std::move(factor.lower)),
                       inverse_pivots = std::move(factor.inverse_pivots)](std::span<const double> r,
                                                                          std::span<double> z) {
    substitute_forward(lower, r, z);
    for_each_index(size_of(z), [&](Index i) { z[i] *= inverse_pivots[i]; });
    substitute_back(upper, z, z);
  };
  DefiniteSystem system{
      std::move(norms),
      [&matrix](std::span<const double> x, std::span<double> y) { multiply(matrix, x, y); },
      std::move(precondition), 100 + 10 * std::min(rows.row_count, 2000)};
  return [system = std::move(system)](std::span<const double> load, std::span<double> solution,
                                      double tolerance) {
    return ConjugateGradients(system).solve(load, solution, tolerance);
  };
}

}  // namespace

void require_positive_diagonal(std::span<const double> diagonal,
                               std::span<const double> row_norms) {
  for (Index row = 0; row < size_of(diagonal); ++row) {
    if (std::isfinite(row_norms[row]) && diagonal[row] > 0) continue;
    throw failure(std::isfinite(row_norms[row]) ? Failure::indefinite : Failure::not_finite,
                  {.residual = 1})
        .because(
            fmt::format("See row {}, whose diagonal entry is {:.3g}.", row + 1, diagonal[row]));
  }
}

IterationResult solve_by_conjugate_gradients(const DefiniteSystem& system,
                                             std::span<const double> load,
                                             std::span<double> solution, double tolerance) {
  return ConjugateGradients(system).solve(load, solution, tolerance);
}

Iteration conjugate_gradients(const CompressedRowMatrix& matrix) {
  return with_incomplete_cholesky(matrix, matrix, [](CompressedRowMatrix rows) { return rows; });
}

Iteration conjugate_gradients(const RowColumnMatrix& matrix) {
  return with_incomplete_cholesky(matrix, to_compressed_rows(matrix), to_row_column);
}

Iteration conjugate_gradients(const StripeMatrix& matrix) {
  return with_incomplete_cholesky(matrix, to_compressed_rows(matrix), to_stripes);
}

}  // namespace femish
