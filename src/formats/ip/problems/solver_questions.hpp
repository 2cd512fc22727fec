#pragma once

#include "core/text/dialogue.hpp"

namespace femish {

/// cm's choice of linear solver, in an .ipsolv or an .ipfit. Only its kind and tolerance matter to
/// us; pivot thresholds, orderings and preconditioners belong to cm's own libraries.
struct LinearSolverAnswers {
  enum class Kind { direct, symmetric_iteration, general_iteration };

  Kind kind = Kind::direct;
  double tolerance = 1e-6;  ///< of an iteration
  bool is_sparse = true;
};

/// The procedure, its parameters, and how much it should print.
void ask_linear_solver(Dialogue& dialogue, LinearSolverAnswers& answers);

/// "Specify option for linear solution", which a modal analysis asks alone.
void ask_solver_output(Dialogue& dialogue);

/// Whether cm would write out the matrices, which gets a remark.
void ask_matrix_output(Dialogue& dialogue);

/// The two questions on sparse storage. Returns the first answer.
bool ask_sparse_storage(Dialogue& dialogue, bool is_sparse);

}  // namespace femish
