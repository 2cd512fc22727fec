#include "solvers/gmres.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "solvers/incomplete_lu.hpp"
#include "solvers/residual.hpp"
#include "solvers/rounding.hpp"
#include "solvers/vector_loops.hpp"
#include "sparse/equilibration.hpp"

namespace femish {
namespace {

using Vector = Array<double>;

constexpr int shortest_cycle = 40;
constexpr int longest_cycle = 640;
constexpr int most_iterations = 20'000;

Error not_finite() {
  return Error("GMRES met a value that is not finite")
      .because("A material value, load or boundary value is probably infinite or undefined.")
      .to_fix("correct it; if all are finite, try: fem define solve;c method direct");
}

Error stalled(const IterationResult& progress) {
  return Error(fmt::format("GMRES did not converge: at step {} the residual is {:.3g}",
                           progress.iterations, progress.residual))
      .because("The matrix is singular, strongly indefinite or ill-conditioned.")
      .to_fix("fem define solve;c method direct");
}

const CompressedRowMatrix& checked(const CompressedRowMatrix& matrix) {
  require_square(matrix, "GMRES");
  for (Index row = 0; row < matrix.row_count; ++row) {
    double norm = 0;
    for (const double value : matrix.values_of(row)) norm += std::abs(value);
    if (!std::isfinite(norm)) throw not_finite();
    if (norm > 0) continue;
    throw Error("The matrix is singular")
        .because(fmt::format("Row {} is zero.", row + 1))
        .to_fix("look for an unknown that no equation involves");
  }
  return matrix;
}

/// min |beta e_1 - H y| for a Hessenberg matrix H, which Givens rotations keep triangular.
class LeastSquares {
 public:
  explicit LeastSquares(double beta) : load_{beta} {}

  double residual() const { return std::abs(load_.back()); }

  /// False, and nothing is added, if the column depends on the earlier ones.
  bool add(std::vector<double> column) {
    const std::size_t last = columns_.size();
    const double size = std::sqrt(dot(column, column));
    for (std::size_t i = 0; i < last; ++i) rotations_[i].apply(column[i], column[i + 1]);
    const double pivot = std::hypot(column[last], column[last + 1]);
    if (pivot <= epsilon * size) return false;
    rotations_.push_back({column[last] / pivot, column[last + 1] / pivot});
    column[last] = pivot;
    columns_.push_back(std::move(column));
    load_.push_back(0);
    rotations_.back().apply(load_[last], load_[last + 1]);
    return true;
  }

  std::vector<double> solution() const {
    std::vector<double> y(load_.begin(), load_.end() - 1);
    for (Index j = size_of(y) - 1; j >= 0; --j) {
      y[j] /= columns_[j][j];
      for (Index i = 0; i < j; ++i) y[i] -= columns_[j][i] * y[j];
    }
    return y;
  }

 private:
  struct Rotation {
    double cosine;
    double sine;
    void apply(double& a, double& b) const {
      const double rotated = cosine * a + sine * b;
      b = cosine * b - sine * a;
      a = rotated;
    }
  };

  std::vector<std::vector<double>> columns_;
  std::vector<Rotation> rotations_;
  std::vector<double> load_;
};

class Gmres {
 public:
  explicit Gmres(const CompressedRowMatrix& matrix)
      : matrix_(matrix), order_(matrix.row_count), preconditioner_(matrix) {}

  IterationResult operator()(std::span<const double> load, std::span<double> solution,
                             double tolerance) {
    double largest = 0;
    for (const double value : load) {
      if (!std::isfinite(value)) throw not_finite();
      largest = std::max(largest, std::abs(value));
    }
    if (largest == 0) {
      std::fill(solution.begin(), solution.end(), 0.0);
      return {};
    }

    // Scaling by a power of two is exact, and keeps the inner products in range.
    const double scale = std::ldexp(1.0, std::ilogb(largest));
    Vector b(load.begin(), load.end());
    for (double& value : b) value /= scale;
    progress_ = {.residual = 1};
    Vector x = solve(b, tolerance);
    for (double& value : x) {
      value *= scale;
      if (!std::isfinite(value)) throw not_finite();
    }
    std::copy(x.begin(), x.end(), solution.begin());
    return progress_;
  }

 private:
  Vector solve(const Vector& b, double tolerance) {
    const double load_norm = std::sqrt(dot(b, b));
    Vector x(order_);
    Vector r = b;
    for (int length = shortest_cycle;;) {
      const double before = progress_.residual;
      run_cycle(r, x, length, std::max(tolerance, epsilon) * load_norm / 2);
      multiply(matrix_, x, r);
      for_each_index(order_, [&](Index i) { r[i] = b[i] - r[i]; });
      progress_.residual = std::sqrt(dot(r, r)) / load_norm;
      if (!std::isfinite(progress_.residual)) throw not_finite();
      if (progress_.residual <= tolerance) return x;
      if (progress_.residual < worst_useful_residual && backward_error(b, x, r) <= rounding_level) {
        progress_.limited_by_rounding = true;
        return x;
      }
      const double reduction = progress_.residual / before;
      if ((length == longest_cycle && reduction > 0.9) || progress_.iterations >= most_iterations) {
        throw stalled(progress_);
      }
      if (reduction > 0.5) length = std::min(2 * length, longest_cycle);
    }
  }

  /// Adds to x the best correction from a Krylov space of up to `length` dimensions.
  void run_cycle(const Vector& r, Vector& x, int length, double target) {
    require_memory(8.0 * length * order_);
    std::vector<Vector> basis;
    Vector w = r;
    Vector z(order_);
    double norm = std::sqrt(dot(r, r));
    LeastSquares projected(norm);
    while (size_of(basis) < length && projected.residual() > target) {
      check_interrupt();
      ++progress_.iterations;
      Vector& v = basis.emplace_back(order_);
      for_each_index(order_, [&](Index i) { v[i] = w[i] / norm; });
      preconditioner_.apply(v, z);
      multiply(matrix_, z, w);
      std::vector<double> column;
      for (const Vector& earlier : basis) {  // modified Gram-Schmidt
        const double part = column.emplace_back(dot(w, earlier));
        for_each_index(order_, [&, part](Index i) { w[i] -= part * earlier[i]; });
      }
      norm = column.emplace_back(std::sqrt(dot(w, w)));
      if (!std::isfinite(norm)) throw not_finite();
      if (!projected.add(std::move(column))) break;
    }

    const std::vector<double> y = projected.solution();
    std::fill(w.begin(), w.end(), 0.0);
    for (std::size_t j = 0; j < y.size(); ++j) {
      for_each_index(order_, [&](Index i) { w[i] += y[j] * basis[j][i]; });
    }
    preconditioner_.apply(w, z);
    for_each_index(order_, [&](Index i) { x[i] += z[i]; });
  }

  /// |r| / | |A| |x| + |b| | in the 1-norm.
  double backward_error(const Vector& b, const Vector& x, const Vector& r) const {
    double residual = 0;
    double magnitude = 0;
    for (Index row = 0; row < order_; ++row) {
      residual += std::abs(r[row]);
      magnitude += std::abs(b[row]);
      for (Offset entry = matrix_.row_index[row]; entry < matrix_.row_index[row + 1]; ++entry) {
        magnitude += std::abs(matrix_.values[entry] * x[matrix_.column_index[entry]]);
      }
    }
    return residual / magnitude;
  }

  const CompressedRowMatrix& matrix_;
  Index order_;
  IncompleteLu preconditioner_;
  IterationResult progress_;
};

/// For a matrix with stiff rows or columns. GMRES works on an equilibrated copy, and its solution
/// is refined until the residual of the given one passes.
class EquilibratedGmres {
 public:
  EquilibratedGmres(const CompressedRowMatrix& matrix, Equilibration scales)
      : matrix_(matrix),
        scales_(std::move(scales)),
        scaled_(std::make_shared<CompressedRowMatrix>(equilibrated(matrix, scales_))),
        gmres_(*scaled_) {}

  IterationResult operator()(std::span<const double> load, std::span<double> solution,
                             double tolerance) {
    constexpr int most_refinements = 5;
    const Index order = matrix_.row_count;
    Vector r(order);
    for_each_index(order, [&](Index i) { r[i] = 1 / scales_.rows[i]; });
    const double length = yardstick_for(load, r).length;
    std::ranges::copy(load, r.begin());
    Vector x(order);
    Vector correction(order);
    IterationResult result;
    for (int pass = 0; length != 0; ++pass) {
      for_each_index(order, [&](Index i) { r[i] *= scales_.rows[i]; });
      result.iterations += gmres_(r, correction, std::min(tolerance, 1e-8)).iterations;
      for_each_index(order, [&](Index i) { x[i] += correction[i] *= scales_.columns[i]; });
      multiply(matrix_, x, r);
      for_each_index(order, [&](Index i) { r[i] = load[i] - r[i]; });
      const double before = result.residual;
      result.residual = std::min(norm_of(r) / length, norm_of(correction) / norm_of(x));
      if (!std::isfinite(result.residual)) throw not_finite();
      if (result.residual <= tolerance) break;
      if (pass < 2 || (pass < most_refinements && result.residual < before / 2)) continue;
      if (result.residual > worst_useful_residual) throw stalled(result);
      result.limited_by_rounding = true;
      break;
    }
    std::ranges::copy(x, solution.begin());
    return result;
  }

 private:
  const CompressedRowMatrix& matrix_;
  Equilibration scales_;
  std::shared_ptr<const CompressedRowMatrix> scaled_;
  Gmres gmres_;
};

bool is_even(std::span<const double> scales) {
  return scales.empty() || std::ranges::max(scales) <= stiff_contrast * std::ranges::min(scales);
}

}  // namespace

Iteration gmres(const CompressedRowMatrix& matrix) {
  Equilibration scales = equilibration_of(checked(matrix));
  if (is_even(scales.rows) && is_even(scales.columns)) return Gmres(matrix);
  return EquilibratedGmres(matrix, std::move(scales));
}

}  // namespace femish
