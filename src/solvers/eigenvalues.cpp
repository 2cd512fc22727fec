#include "solvers/eigenvalues.hpp"

#include <Spectra/SymGEigsShiftSolver.h>

#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

std::vector<double> as_dense(const CompressedRowMatrix& matrix) {
  std::vector<double> dense(Offset{matrix.row_count} * matrix.row_count);
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry)
      dense[Offset{row} * matrix.row_count + matrix.column_index[entry]] = matrix.values[entry];
  }
  return dense;
}

double trace(const CompressedRowMatrix& matrix) {
  double sum = 0;
  for (Index row = 0; row < matrix.row_count; ++row) sum += matrix.at(row, row);
  return sum;
}

// Spectra's tests are absolute for small numbers, so it is given M and K scaled to unit diagonals.
struct MassProduct {
  using Scalar = double;

  Index rows() const { return mass.row_count; }
  void perform_op(const double* x, double* y) const {
    const auto order = static_cast<std::size_t>(rows());
    multiply(mass, {x, order}, {y, order});
    for (std::size_t i = 0; i < order; ++i) y[i] *= scale;
  }

  const CompressedRowMatrix& mass;
  double scale;
};

// (K - s M)^-1 b, less its part along the pairs that are known.
struct DeflatedInverse {
  using Scalar = double;

  Index rows() const { return order; }
  void set_shift(double /*shift*/) {}
  void perform_op(const double* load, double* y) const {
    check_interrupt();
    std::vector<double> rest(load, load + order);
    std::vector<double> inertia(order);
    for (const std::vector<double>& mode : known.vectors) {
      multiply(mass, mode, inertia);
      subtract(inertia, std::inner_product(mode.begin(), mode.end(), rest.begin(), 0.0), rest);
    }
    std::vector<double> solution = solve(rest);
    if (!known.vectors.empty()) multiply(mass, solution, inertia);
    for (const std::vector<double>& mode : known.vectors)
      subtract(mode, std::inner_product(mode.begin(), mode.end(), inertia.begin(), 0.0), solution);
    for (Index i = 0; i < order; ++i) y[i] = scale * solution[i];
  }

  static void subtract(std::span<const double> direction, double amount, std::span<double> from) {
    for (std::size_t i = 0; i < from.size(); ++i) from[i] -= amount * direction[i];
  }

  const ShiftedSolve& solve;
  const CompressedRowMatrix& mass;
  const EigenPairs& known;
  Index order;
  double scale;
};

void insert_in_order(EigenPairs& pairs, double value, std::vector<double> vector) {
  const auto place = std::ranges::upper_bound(pairs.values, value) - pairs.values.begin();
  pairs.values.insert(pairs.values.begin() + place, value);
  pairs.vectors.insert(pairs.vectors.begin() + place, std::move(vector));
}

EigenPairs by_lanczos(const CompressedRowMatrix& stiffness, const CompressedRowMatrix& mass,
                      Index count, bool is_definite,
                      const std::function<ShiftedSolve(double shift)>& invert) {
  const Index order = stiffness.row_count;
  const double typical = trace(stiffness) / trace(mass);
  const double shift = is_definite ? 0 : -1e-8 * typical;
  const ShiftedSolve solve = invert(shift);
  EigenPairs pairs;
  DeflatedInverse inverse{solve, mass, pairs, order, trace(stiffness) / order};
  MassProduct product{mass, order / trace(mass)};

  // One Krylov space holds one vector of a repeated eigenvalue. So the search goes on, beside the
  // pairs found, until the lowest of the rest is beyond them.
  for (Index wanted = count;; wanted = 1) {
    Spectra::SymGEigsShiftSolver<DeflatedInverse, MassProduct, Spectra::GEigsMode::ShiftInvert>
        lanczos(inverse, product, wanted, std::max(2 * wanted + 1, 20), 0);
    Eigen::VectorXd start =
        Spectra::SimpleRandom<double>(pairs.values.size() + 1).random_vec(order);
    lanczos.init(start.data());
    lanczos.compute(Spectra::SortRule::LargestMagn, 1000, 1e-10, Spectra::SortRule::SmallestAlge);
    if (lanczos.info() != Spectra::CompInfo::Successful)
      throw Error("The eigenvalues did not converge").to_fix("ask for fewer modes, or more");
    const Eigen::VectorXd values = lanczos.eigenvalues() * typical;
    if (!pairs.values.empty() && values[0] >= (pairs.values[count - 1] - shift) * (1 - 1e-9))
      return pairs;
    const Eigen::MatrixXd vectors = lanczos.eigenvectors() * std::sqrt(product.scale);
    for (Index i = 0; i < wanted; ++i)
      insert_in_order(pairs, values[i] + shift, {vectors.col(i).begin(), vectors.col(i).end()});
  }
}

}  // namespace

EigenPairs lowest_eigenpairs(const CompressedRowMatrix& stiffness, const CompressedRowMatrix& mass,
                             Index count, bool is_definite,
                             const std::function<ShiftedSolve(double shift)>& invert) {
  const Index order = stiffness.row_count;
  const bool is_small = order <= 100 || count > order / 4;
  require_memory(is_small ? 24.0 * order * order : 32.0 * order * count);
  EigenPairs pairs = is_small ? dense_eigenpairs(order, as_dense(stiffness), as_dense(mass))
                              : by_lanczos(stiffness, mass, count, is_definite, invert);
  pairs.values.resize(count);
  pairs.vectors.resize(count);
  return pairs;
}

}  // namespace femish
