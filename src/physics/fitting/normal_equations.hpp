#pragma once

#include "physics/fitting/fit_space.hpp"
#include "physics/fitting/part_terms.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// matrix * change = load, for the change that takes the stored variables to their fit.
class NormalEquations {
 public:
  /// What the variables hold now is u0.
  NormalEquations(const FitSubject& subject, const FitSpace& space);

  CompressedRowMatrix take_matrix() { return std::move(matrix_); }

  /// What the data would put on the diagonal, were each part's points spread evenly over it.
  const std::vector<double>& reference_diagonal() const { return reference_diagonal_; }

  const std::vector<double>& load() const { return load_; }
  const std::vector<double>& residuals() const { return residuals_; }

  /// Finds the load and residuals again, once the variables have changed.
  void update() { assemble(nullptr); }

 private:
  void assemble(BlockMatrix* matrix);

  const FitSubject& subject_;
  const FitSpace& space_;
  Mesh start_;
  CompressedRowMatrix matrix_;
  std::vector<double> reference_diagonal_;
  std::vector<double> load_;
  std::vector<double> residuals_;  ///< by part, point and variable
};

}  // namespace femish
