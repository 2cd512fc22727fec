#include "solvers/profile/condensed_system.hpp"

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names
extern "C" {
void dgetrf_(const int* rows, const int* columns, double* matrix, const int* stride, int* pivots,
             int* status);
void dgetrs_(const char* transpose, const int* order, const int* load_count, const double* factors,
             const int* stride, const int* pivots, double* loads, const int* load_stride,
             int* status, std::size_t transpose_length);
}
// NOLINTEND(readability-identifier-naming)

namespace femish::profile {

CondensedSystem::CondensedSystem(std::vector<double> matrix, Index order, Index first_equation,
                                 const PivotCheck& check)
    : matrix_(std::move(matrix)), factors_(matrix_.size()), row_scales_(order), pivot_rows_(order) {
  // The scales are those of the whole matrix: a singular A* may be nothing but rounding errors.
  for (Index i = 0; i < order; ++i) {
    row_scales_[i] = check.row_scale(first_equation + i);
    for (Offset j = 0; j < order; ++j) {
      factors_[j * order + i] = matrix_[Offset{i} * order + j] * row_scales_[i];
    }
  }
  int status = 0;
  dgetrf_(&order, &order, factors_.data(), &order, pivot_rows_.data(), &status);
  for (Index k = 0; k < order && !singularity_; ++k) {
    const double pivot = factors_[Offset{k} * order + k];
    if (!check.accepts(pivot, first_equation + k))
      singularity_ = check.failure(first_equation + k, pivot, true);
  }
}

std::size_t CondensedSystem::bytes_for(Index order) {
  return order * (2 * sizeof(double) * order + sizeof(double) + sizeof(int));
}

void CondensedSystem::solve(std::span<double> x) const {
  if (singularity_) throw Error(*singularity_);
  const int order = size_of(x);
  if (order == 0) return;
  for (Index i = 0; i < order; ++i) x[i] *= row_scales_[i];
  const int load_count = 1;
  int status = 0;
  dgetrs_("N", &order, &load_count, factors_.data(), &order, pivot_rows_.data(), x.data(), &order,
          &status, 1);
}

}  // namespace femish::profile
