#pragma once

#include <span>
#include <vector>

#include "core/index.hpp"

namespace femish {

// Small matrices, stored whole, through LAPACK.

struct EigenPairs {
  std::vector<double> values;  ///< ascending
  std::vector<std::vector<double>> vectors;
};

/// A x = lambda B x, with x^T B x = 1. A is symmetric. B is positive definite, and the identity if
/// it is empty.
EigenPairs dense_eigenpairs(Index order, std::vector<double> a, std::vector<double> b = {});

struct RitzValue {
  double real_part;
  double last_component;  ///< the size of that of its unit eigenvector
};

/// The eigenvalues of any matrix, which is given by columns. A complex pair counts once.
std::vector<RitzValue> ritz_values(Index order, std::vector<double> a);

/// Replaces each right-hand side, which lie end to end, by its solution. A is positive definite.
void solve_dense(Index order, std::vector<double> a, std::span<double> right_hand_sides);

}  // namespace femish
