#pragma once

#include "physics/fitting/part_terms.hpp"
#include "physics/fitting/unknowns.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// matrix * change = load, for the change that takes the stored variables to their fit.
class NormalEquations {
 public:
  /// What the variables hold now is u0.
  NormalEquations(const FitSubject& subject, const Unknowns& unknowns);

  CompressedRowMatrix take_matrix() { return std::move(matrix_); }

  /// What the data would put on the diagonal, were each part's points spread evenly over it.
  const std::vector<double>& reference_diagonal() const { return reference_diagonal_; }

  const std::vector<double>& load() const { return load_; }
  const std::vector<double>& residuals() const { return residuals_; }

  /// Finds the load and residuals again, once the variables have changed.
  void update() { assemble(false); }

 private:
  void assemble(bool with_matrix);
  void add(std::span<const Unknowns::Share> shares, const PartTerms& terms);

  const FitSubject& subject_;
  const Unknowns& unknowns_;
  Mesh start_;
  CompressedRowMatrix matrix_;
  std::vector<double> reference_diagonal_;
  std::vector<double> load_;
  std::vector<double> residuals_;  ///< by part, point and variable
};

}  // namespace femish
