#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "solvers/residual.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// The factors of a square matrix: Cholesky's if it is symmetric and positive definite, and
/// otherwise LU with pivoting. Either orders the equations itself. No reference to the matrix is
/// kept.
class DirectSolver {
 public:
  /// Throws if the matrix is singular.
  explicit DirectSolver(const CompressedRowMatrix& matrix);
  DirectSolver(DirectSolver&&) noexcept;
  DirectSolver& operator=(DirectSolver&&) noexcept;
  ~DirectSolver();

  /// Takes new values. The ordering and analysis are kept unless the pattern has changed too.
  /// Throws if the matrix is singular, and so does `solve` until a later call succeeds.
  void refactorise(const CompressedRowMatrix& matrix);

  /// x in A x = b. It uses the factors' workspace, so two threads must not call it at once.
  std::vector<double> solve(std::span<const double> load) const;

  /// "CHOLMOD" or "UMFPACK"
  std::string_view library() const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace femish
