#include "solvers/direct.hpp"

#include <cholmod.h>
#include <dlfcn.h>
#include <omp.h>
#include <umfpack.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>

#include "core/error.hpp"
#include "core/interrupt.hpp"

// CHOLMOD cannot be told to stop, but it calls LAPACK's dpotrf for each supernode and gives up when
// that fails. This stands in front of the real one, and fails after Ctrl-C.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void dpotrf_(const char* triangle, const int* order, double* matrix, const int* stride,
                        int* status) {
  static const auto lapack = reinterpret_cast<decltype(&dpotrf_)>(dlsym(RTLD_NEXT, "dpotrf_"));
  if (femish::interrupt_requested()) {
    *status = 1;
  } else {
    lapack(triangle, order, matrix, stride, status);
  }
}

namespace femish {
namespace {

// A pivot this far below the largest, once rows are scaled, is rounding error.
constexpr double least_pivot_ratio = 1e-15;

class Cholesky {
 public:
  Cholesky() {
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.final_ll = 1;  // L D L^T would accept an indefinite matrix without pivoting
    common_.quick_return_if_not_posdef = 1;
    omp_set_max_active_levels(0);  // CHOLMOD's own threads only get in the way of the BLAS's
  }
  Cholesky(const Cholesky&) = delete;
  Cholesky& operator=(const Cholesky&) = delete;
  ~Cholesky() {
    omp_set_max_active_levels(active_levels_);
    cholmod_l_free_dense(&solution_, &common_);
    cholmod_l_free_dense(&load_, &common_);
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_free_sparse(&triangle_, &common_);
    cholmod_l_finish(&common_);
  }

  // Solves (S A S) y = S b, x = S y, where S brings the diagonal near 1 so that pivots can be
  // compared. Nothing if A is not positive definite.
  std::optional<std::vector<double>> solve(const CompressedRowMatrix& matrix,
                                           std::span<const double> load) {
    const Index order = matrix.row_count;
    std::vector<double> scales(order);
    for (Index row = 0; row < order; ++row) {
      const double diagonal = matrix.at(row, row);
      if (!(diagonal > 0)) return std::nullopt;
      scales[row] = std::ldexp(1.0, -std::ilogb(diagonal) / 2);  // a power of 2 rounds nothing
    }
    copy_triangle(matrix, scales);
    factor_ = checked(cholmod_l_analyze(triangle_, &common_));
    check_interrupt();
    require_memory(8 * common_.lnz);
    cholmod_l_factorize(triangle_, factor_, &common_);
    checked(factor_);
    if (common_.status != CHOLMOD_OK || cholmod_l_rcond(factor_, &common_) < least_pivot_ratio) {
      return std::nullopt;
    }

    load_ = checked(cholmod_l_allocate_dense(order, 1, order, CHOLMOD_REAL, &common_));
    std::transform(load.begin(), load.end(), scales.begin(), static_cast<double*>(load_->x),
                   std::multiplies<>());
    solution_ = checked(cholmod_l_solve(CHOLMOD_A, factor_, load_, &common_));
    std::transform(scales.begin(), scales.end(), static_cast<double*>(solution_->x), scales.begin(),
                   std::multiplies<>());
    return scales;
  }

 private:
  template <class Object>
  Object* checked(Object* object) const {
    if (object == nullptr || common_.status < CHOLMOD_OK) throw std::bad_alloc();
    return object;
  }

  // Our rows up to the diagonal are CHOLMOD's columns of the upper triangle.
  void copy_triangle(const CompressedRowMatrix& matrix, const std::vector<double>& scales) {
    const Index order = matrix.row_count;
    const auto lower_length = [&](Index row) {
      const std::span<const Index> columns = matrix.columns_of(row);
      return std::upper_bound(columns.begin(), columns.end(), row) - columns.begin();
    };
    Offset count = 0;
    for (Index row = 0; row < order; ++row) count += lower_length(row);
    triangle_ = checked(cholmod_l_allocate_sparse(order, order, count, /*sorted=*/1, /*packed=*/1,
                                                  /*stype=*/1, CHOLMOD_REAL, &common_));
    auto* starts = static_cast<SuiteSparse_long*>(triangle_->p);
    auto* indices = static_cast<SuiteSparse_long*>(triangle_->i);
    auto* values = static_cast<double*>(triangle_->x);
    for (Index row = 0; row < order; ++row) {
      starts[row + 1] = starts[row] + lower_length(row);
      for (Offset k = 0; k < starts[row + 1] - starts[row]; ++k) {
        const Index column = matrix.columns_of(row)[k];
        *indices++ = column;
        *values++ = matrix.values_of(row)[k] * scales[row] * scales[column];
      }
    }
  }

  int active_levels_ = omp_get_max_active_levels();
  cholmod_common common_{};
  cholmod_sparse* triangle_ = nullptr;
  cholmod_factor* factor_ = nullptr;
  cholmod_dense* load_ = nullptr;
  cholmod_dense* solution_ = nullptr;
};

// UMFPACK takes our rows for columns, so it factorises A^T and is asked for the transposed solve.
std::optional<std::vector<double>> solve_by_lu(const CompressedRowMatrix& matrix,
                                               std::span<const double> load) {
  const std::vector<SuiteSparse_long> indices(matrix.column_index.begin(),
                                              matrix.column_index.end());
  const SuiteSparse_long* starts = matrix.row_index.data();
  const double* values = matrix.values.data();
  std::array<double, UMFPACK_INFO> info{};
  const auto succeeded = [](SuiteSparse_long status) {
    if (status == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
    check_interrupt();
    return status == UMFPACK_OK;
  };

  void* symbolic = nullptr;
  void* numeric = nullptr;
  using Owner = std::unique_ptr<void*, void (*)(void**)>;
  const Owner symbolic_owner(&symbolic, umfpack_dl_free_symbolic);
  const Owner numeric_owner(&numeric, umfpack_dl_free_numeric);
  std::vector<double> solution(matrix.row_count);
  if (succeeded(umfpack_dl_symbolic(matrix.row_count, matrix.row_count, starts, indices.data(),
                                    values, &symbolic, nullptr, nullptr)) &&
      succeeded(umfpack_dl_numeric(starts, indices.data(), values, symbolic, &numeric, nullptr,
                                   info.data())) &&
      info[UMFPACK_RCOND] >= least_pivot_ratio &&
      succeeded(umfpack_dl_solve(UMFPACK_At, starts, indices.data(), values, solution.data(),
                                 load.data(), numeric, nullptr, nullptr))) {
    return solution;
  }
  return std::nullopt;
}

// Scaled so that squares neither overflow nor vanish.
double norm(std::span<const double> vector) {
  double largest = 0;
  for (const double value : vector) largest = std::max(largest, std::abs(value));
  double sum = 0;
  for (const double value : vector) sum += value == 0 ? 0 : (value / largest) * (value / largest);
  return largest * std::sqrt(sum);
}

}  // namespace

DirectSolution solve_directly(const CompressedRowMatrix& matrix, std::span<const double> load) {
  if (matrix.row_count == 0) return {{}, "CHOLMOD"};
  if (is_symmetric(matrix)) {
    auto solution = Cholesky().solve(matrix, load);
    check_interrupt();
    if (solution) return {std::move(*solution), "CHOLMOD"};
  }
  if (auto solution = solve_by_lu(matrix, load)) return {std::move(*solution), "UMFPACK"};
  throw Error("The matrix is singular")
      .because("A pivot vanished, so the equations do not determine every unknown.")
      .to_fix("look for dependent or empty rows, or a basis with too few Gauss points");
}

double relative_residual(const CompressedRowMatrix& matrix, std::span<const double> load,
                         std::span<const double> solution) {
  std::vector<double> residual(load.size());
  multiply(matrix, solution, residual);
  std::transform(load.begin(), load.end(), residual.begin(), residual.begin(), std::minus<>());
  const double size = norm(residual);
  return size == 0 ? 0 : size / norm(load);
}

}  // namespace femish
