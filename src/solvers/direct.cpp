#include "solvers/direct.hpp"

#include <cholmod.h>
#include <dlfcn.h>
#include <omp.h>
#include <umfpack.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "solvers/threads.hpp"
#include "sparse/equilibration.hpp"
#include "sparse/ordering.hpp"

// NOLINTBEGIN(readability-identifier-naming)
extern "C" void dpotrf2_(const char* triangle, const int* order, double* matrix, const int* stride,
                         int* status, std::size_t triangle_length);

// CHOLMOD cannot be told to stop, and may work for minutes. But it calls LAPACK's dpotrf for each
// supernode, and gives up when that fails. This stands in front of the real one, and fails after
// Ctrl-C. A LAPACK that is linked statically leaves no other to find; its recursive form then
// serves.
extern "C" void dpotrf_(const char* triangle, const int* order, double* matrix, const int* stride,
                        int* status) {
  static const auto next = reinterpret_cast<decltype(&dpotrf2_)>(dlsym(RTLD_NEXT, "dpotrf_"));
  if (femish::interrupt_requested()) {
    *status = 1;
  } else {
    (next != nullptr ? next : dpotrf2_)(triangle, order, matrix, stride, status, 1);
  }
}
// NOLINTEND(readability-identifier-naming)

namespace femish {
namespace {

// A pivot this far below the largest, once the matrix is scaled, is rounding error.
constexpr double least_pivot_ratio = 1e-15;

Error singular_matrix() {
  return Error("The matrix is singular")
      .because("A pivot vanished, so the equations do not determine every unknown.")
      .to_fix("look for dependent or empty rows, or a basis with too few Gauss points");
}

// CHOLMOD's own threads only get in the way of the BLAS's. But a BLAS that takes its threads from
// OpenMP would wait for ever for those that it was denied.
class WithoutOpenMp {
 public:
  WithoutOpenMp() {
    if (!blas_uses_openmp() || omp_get_max_threads() == 1) omp_set_max_active_levels(0);
  }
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
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_GIVEN;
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
    if (factor_ == nullptr) analyse(matrix);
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

  // CHOLMOD's own rule: minimum degree, or nested dissection if that leaves much to gain. It is
  // followed here so that METIS is called in our way, which heeds signals.
  void analyse(const CompressedRowMatrix& matrix) {
    const auto analyse_in = [&](std::vector<SuiteSparse_long>& old_of_new) {
      cholmod_l_free_factor(&factor_, &common_);
      factor_ = checked(cholmod_l_analyze_p(triangle_, old_of_new.data(), nullptr, 0, &common_));
    };
    std::vector<SuiteSparse_long> by_degree(matrix.row_count);
    cholmod_l_amd(triangle_, nullptr, 0, by_degree.data(), &common_);
    checked(triangle_);
    const double fill = common_.lnz;
    if (common_.fl >= 500 * fill && fill >= 5 * common_.anz &&
        matrix.entry_count() < std::numeric_limits<Index>::max()) {
      const std::vector<Index> new_of_old = nested_dissection(matrix);
      std::vector<SuiteSparse_long> by_dissection(matrix.row_count);
      for (Index row = 0; row < matrix.row_count; ++row) by_dissection[new_of_old[row]] = row;
      analyse_in(by_dissection);
      if (common_.lnz < fill) return;
    }
    analyse_in(by_degree);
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
// It refines each solution, for which it needs a copy of the matrix. That copy is equilibrated, so
// that pivots can be compared.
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
    scales_ = equilibration_of(matrix);
    values_ = equilibrated(matrix, scales_).values;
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
    std::vector<double> scaled(load.size());
    std::ranges::transform(load, scales_.rows, scaled.begin(), std::multiplies());
    std::vector<double> solution(load.size());
    if (!succeeded(umfpack_dl_solve(UMFPACK_At, starts_.data(), indices_.data(), values_.data(),
                                    solution.data(), scaled.data(), numeric_, nullptr, nullptr))) {
      throw singular_matrix();
    }
    std::ranges::transform(solution, scales_.columns, solution.begin(), std::multiplies());
    return solution;
  }

 private:
  static bool succeeded(SuiteSparse_long status) {
    if (status == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
    check_interrupt();
    return status == UMFPACK_OK;
  }

  std::vector<SuiteSparse_long> starts_;
  Array<SuiteSparse_long> indices_;
  Equilibration scales_;
  Array<double> values_;
  void* symbolic_ = nullptr;
  void* numeric_ = nullptr;
};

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
#if SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(allocate_in_huge_pages);
#else
  SuiteSparse_config.malloc_func = allocate_in_huge_pages;
#endif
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

}  // namespace femish
