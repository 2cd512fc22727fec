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
#include "core/pages.hpp"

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

Error singular_matrix() {
  return Error("The matrix is singular")
      .because("A pivot vanished, so the equations do not determine every unknown.")
      .to_fix("look for dependent or empty rows, or a basis with too few Gauss points");
}

// CHOLMOD's own threads only get in the way of the BLAS's.
class WithoutOpenMp {
 public:
  WithoutOpenMp() { omp_set_max_active_levels(0); }
  WithoutOpenMp(const WithoutOpenMp&) = delete;
  WithoutOpenMp& operator=(const WithoutOpenMp&) = delete;
  ~WithoutOpenMp() { omp_set_max_active_levels(active_levels_); }

 private:
  int active_levels_ = omp_get_max_active_levels();
};

// Solves (S A S) y = S b, x = S y, where S brings the diagonal near 1 so that pivots can be
// compared.
class Cholesky {
 public:
  Cholesky() {
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.final_ll = 1;  // L D L^T would accept an indefinite matrix without pivoting
    common_.quick_return_if_not_posdef = 1;
  }
  Cholesky(const Cholesky&) = delete;
  Cholesky& operator=(const Cholesky&) = delete;
  ~Cholesky() {
    for (cholmod_dense*& vector : workspace_) cholmod_l_free_dense(&vector, &common_);
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_free_sparse(&triangle_, &common_);
    cholmod_l_finish(&common_);
  }

  // False if A is not positive definite.
  bool factorise(const CompressedRowMatrix& matrix) {
    scales_.resize(matrix.row_count);
    for (Index row = 0; row < matrix.row_count; ++row) {
      const double diagonal = matrix.at(row, row);
      if (!(diagonal > 0)) return false;
      scales_[row] = std::ldexp(1.0, -std::ilogb(diagonal) / 2);  // a power of 2 rounds nothing
    }
    const WithoutOpenMp serial;
    copy_triangle(matrix);
    if (factor_ == nullptr) factor_ = checked(cholmod_l_analyze(triangle_, &common_));
    check_interrupt();
    require_memory(8 * common_.lnz);
    cholmod_l_factorize(triangle_, factor_, &common_);
    checked(factor_);
    const bool is_definite =
        common_.status == CHOLMOD_OK && cholmod_l_rcond(factor_, &common_) >= least_pivot_ratio;
    cholmod_l_free_sparse(&triangle_, &common_);
    if (!is_definite) {  // keep the analysis, but leave the memory for LU
      cholmod_l_change_factor(CHOLMOD_PATTERN, 1, factor_->is_super, 1, 1, factor_, &common_);
    }
    check_interrupt();
    return is_definite;
  }

  std::vector<double> solve(std::span<const double> load) {
    std::vector<double> values(scales_.size());
    std::transform(scales_.begin(), scales_.end(), load.begin(), values.begin(),
                   std::multiplies<>());
    const std::size_t order = values.size();
    cholmod_dense scaled_load{order,         1,       order,        order,
                              values.data(), nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
    const WithoutOpenMp serial;
    auto& [solution, forward, gathered] = workspace_;
    cholmod_l_solve2(CHOLMOD_A, factor_, &scaled_load, nullptr, &solution, nullptr, &forward,
                     &gathered, &common_);
    std::transform(scales_.begin(), scales_.end(), static_cast<double*>(checked(solution)->x),
                   values.begin(), std::multiplies<>());
    return values;
  }

 private:
  template <class Object>
  Object* checked(Object* object) const {
    if (object == nullptr || common_.status < CHOLMOD_OK) throw std::bad_alloc();
    return object;
  }

  // Our rows up to the diagonal are CHOLMOD's columns of the upper triangle.
  void copy_triangle(const CompressedRowMatrix& matrix) {
    const Index order = matrix.row_count;
    const auto lower_length = [&](Index row) {
      const std::span<const Index> columns = matrix.columns_of(row);
      return std::upper_bound(columns.begin(), columns.end(), row) - columns.begin();
    };
    Offset count = 0;
    for (Index row = 0; row < order; ++row) count += lower_length(row);
    cholmod_l_free_sparse(&triangle_, &common_);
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
        *values++ = matrix.values_of(row)[k] * scales_[row] * scales_[column];
      }
    }
  }

  std::vector<double> scales_;
  cholmod_common common_{};
  cholmod_sparse* triangle_ = nullptr;
  cholmod_factor* factor_ = nullptr;
  std::array<cholmod_dense*, 3> workspace_{};
};

// UMFPACK takes our rows for columns, so it factorises A^T and is asked for the transposed solve.
// It refines each solution, for which it needs a copy of the matrix.
class Lu {
 public:
  explicit Lu(const CompressedRowMatrix& pattern)
      : starts_(pattern.row_index.begin(), pattern.row_index.end()),
        indices_(pattern.column_index.begin(), pattern.column_index.end()) {}
  Lu(const Lu&) = delete;
  Lu& operator=(const Lu&) = delete;
  ~Lu() {
    umfpack_dl_free_numeric(&numeric_);
    umfpack_dl_free_symbolic(&symbolic_);
  }

  // False if A is singular.
  bool factorise(const CompressedRowMatrix& matrix) {
    values_.assign(matrix.values.begin(), matrix.values.end());
    umfpack_dl_free_numeric(&numeric_);
    if (symbolic_ == nullptr &&
        !succeeded(umfpack_dl_symbolic(matrix.row_count, matrix.row_count, starts_.data(),
                                       indices_.data(), values_.data(), &symbolic_, nullptr,
                                       nullptr))) {
      return false;
    }
    std::array<double, UMFPACK_INFO> info{};
    return succeeded(umfpack_dl_numeric(starts_.data(), indices_.data(), values_.data(), symbolic_,
                                        &numeric_, nullptr, info.data())) &&
           info[UMFPACK_RCOND] >= least_pivot_ratio;
  }

  std::vector<double> solve(std::span<const double> load) const {
    std::vector<double> solution(load.size());
    if (!succeeded(umfpack_dl_solve(UMFPACK_At, starts_.data(), indices_.data(), values_.data(),
                                    solution.data(), load.data(), numeric_, nullptr, nullptr))) {
      throw singular_matrix();
    }
    return solution;
  }

 private:
  static bool succeeded(SuiteSparse_long status) {
    if (status == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
    check_interrupt();
    return status == UMFPACK_OK;
  }

  std::vector<SuiteSparse_long> starts_;
  std::vector<SuiteSparse_long> indices_;
  std::vector<double> values_;
  void* symbolic_ = nullptr;
  void* numeric_ = nullptr;
};

// Scaled so that squares neither overflow nor vanish.
double norm(std::span<const double> vector) {
  double largest = 0;
  for (const double value : vector) largest = std::max(largest, std::abs(value));
  double sum = 0;
  for (const double value : vector) sum += value == 0 ? 0 : (value / largest) * (value / largest);
  return largest * std::sqrt(sum);
}

}  // namespace

struct DirectSolver::Factors {
  enum class Kind { none, empty, cholesky, lu };

  Kind kind = Kind::none;
  CompressedRowMatrix pattern;  // that the analyses belong to
  std::optional<Cholesky> cholesky;
  std::optional<Lu> lu;
};

DirectSolver::DirectSolver(const CompressedRowMatrix& matrix)
    : factors_(std::make_unique<Factors>()) {
  SuiteSparse_config.malloc_func = allocate_in_huge_pages;
  refactorise(matrix);
}

DirectSolver::DirectSolver(DirectSolver&&) noexcept = default;
DirectSolver& DirectSolver::operator=(DirectSolver&&) noexcept = default;
DirectSolver::~DirectSolver() = default;

void DirectSolver::refactorise(const CompressedRowMatrix& matrix) {
  auto& [kind, pattern, cholesky, lu] = *factors_;
  kind = Factors::Kind::none;
  require_square(matrix, "A direct solve");
  if (matrix.row_index != pattern.row_index || matrix.column_index != pattern.column_index) {
    cholesky.reset();
    lu.reset();
    pattern = {{matrix.row_count, matrix.column_count, matrix.row_index, matrix.column_index}};
  }
  if (matrix.row_count == 0) {
    kind = Factors::Kind::empty;
  } else if (is_symmetric(matrix) &&
             (cholesky ? *cholesky : cholesky.emplace()).factorise(matrix)) {
    kind = Factors::Kind::cholesky;
  } else if ((lu ? *lu : lu.emplace(matrix)).factorise(matrix)) {
    kind = Factors::Kind::lu;
  } else {
    throw singular_matrix();
  }
}

std::vector<double> DirectSolver::solve(std::span<const double> load) const {
  if (factors_->kind == Factors::Kind::none) throw singular_matrix();
  if (factors_->kind == Factors::Kind::empty) return {};
  return factors_->kind == Factors::Kind::lu ? factors_->lu->solve(load)
                                             : factors_->cholesky->solve(load);
}

std::string_view DirectSolver::library() const {
  return factors_->kind == Factors::Kind::lu ? "UMFPACK" : "CHOLMOD";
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
