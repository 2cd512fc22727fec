#include "formats/ip/problems/solver_questions.hpp"

#include <array>

namespace femish {
namespace {

using SolverKind = LinearSolverAnswers::Kind;

enum Procedure {
  lu = 1,
  cholesky = 4,
  jacobi,
  relaxation,
  conjugate_gradient = 9,
  minimum_residual = 11,
  box_multigrid,
  box_conjugate_gradient,
  algebraic_multigrid
};

// Each asks a question whose answer tunes only cm's own solvers.
int pass_menu(Dialogue& dialogue, const Menu& menu) {
  int choice = menu.fallback;
  dialogue.ask(menu, choice);
  return choice;
}

void pass_integer(Dialogue& dialogue, std::string_view label, Index usual) {
  dialogue.ask({.label = label, .fallback = usual, .least = -999999, .width = 6}, usual);
}

void pass_real(Dialogue& dialogue, std::string_view label, double usual, std::string_view shown) {
  dialogue.ask({label, usual, shown}, usual);
}

void pass_lu_questions(Dialogue& dialogue) {
  if (pass_menu(dialogue, {.label = "Specify the LU solver",
                           .options = {"SuperLU", "Umfpack"},
                           .fallback = 2}) == 2)
    return pass_real(dialogue, "Specify the pivot threshold", 0.1, "0.1D0");
  pass_menu(dialogue, {"Specify the column ordering",
                       {"Natural ordering", "Minimum degree ordering from A^T.A",
                        "Minimum degree ordering from A+A^T", "Column Minimum degree ordering"}});
  pass_integer(dialogue, "Enter the panel size", 20);
  pass_integer(dialogue, "Enter the relaxation parameter", 5);
  pass_integer(dialogue, "Enter the maximum supernode size", 100);
  pass_integer(dialogue, "Enter the minimum row dimension", 400);
  pass_integer(dialogue, "Enter the minimum column dimension", 50);
  pass_integer(dialogue, "Enter the estimated fill", 10);
}

void pass_krylov_questions(Dialogue& dialogue) {
  pass_integer(dialogue, "The number of orthogonalisations before restarting is", 10);
  pass_menu(dialogue,
            {.label = "Specify type of preconditioning",
             .options = {"None", "Point Jacobi", "Jacobi Iteration",
                         "Symmetric Succesive Over Relaxation", "Incomplete LU Decomposition(0)",
                         "Incomplete LU Decomposition(1)", "Row scale"},
             .fallback = 2});
  pass_integer(dialogue, "The number of preconditioner iterations per loop", 2);
}

// Only a file can hold these: we never write such a procedure, and a prompt need not ask them.
void pass_multigrid_questions(Dialogue& dialogue) {
  for (const std::string_view label :
       {"Specify type of preconditioning", "The number of preconditioner iterations per loop",
        "Specify type of Multigrid Cycle", "Specify type of multigrid smoother",
        "Specify Symmetry of Cycle", "Specify Level of Output from BOXMG",
        "Specify Level of Output from PCG in BOXMG"}) {
    if (dialogue.comes_next(label)) dialogue.pass_over_menu(label);
  }
}

}  // namespace

void ask_linear_solver(Dialogue& dialogue, LinearSolverAnswers& answers) {
  int procedure =
      std::array{lu, conjugate_gradient, minimum_residual}[static_cast<int>(answers.kind)];
  dialogue.ask(
      {.label = "Specify type of linear solution procedure",
       .options = {"LU Decomposition", "Single Value Decomposition", "Least Squares",
                   "Cholesky Decomposition", "Jacobi Iteration", "Succesive Over Relaxation",
                   "Incomplete LU Decomposition(0)", "Incomplete LU Decomposition(1)",
                   "Conjugate Gradient", "Biconjugate Gradient Stabilised",
                   "Generalised Minimum Residual", "Black Box Multigrid (BOXMG)",
                   "Preconditioned CG from BOXMG", "Algebraic Multigrid (AMG1R6)"},
       .answer_indent = 5,
       .pads_numbers = true},
      procedure);
  bool& is_sparse = answers.is_sparse;
  dialogue.ask({"Do you want the solution matrix stored as a sparse matrix", if_present, true},
               is_sparse);
  if (dialogue.comes_next("Specify the LU solver") ||
      (procedure == lu && is_sparse && !dialogue.comes_next("Specify option")))
    pass_lu_questions(dialogue);

  answers.kind = procedure <= cholesky ? SolverKind::direct
                 : procedure == conjugate_gradient || procedure >= box_multigrid
                     ? SolverKind::symmetric_iteration
                     : SolverKind::general_iteration;
  if (answers.kind != SolverKind::direct ||
      dialogue.comes_next("The maximum number of iterations")) {
    pass_integer(dialogue, "The maximum number of iterations is", 10000);
    dialogue.ask({"Enter the solver tolerance", 1e-6, "1.0d-6"}, answers.tolerance);
    if (answers.kind != SolverKind::direct && !(answers.tolerance > 0 && answers.tolerance < 1))
      throw Error("The solver tolerance must lie between 0 and 1").to_fix("write, say, 1.0D-08");
  }
  if (procedure == jacobi || procedure == relaxation)
    pass_real(dialogue, "The relaxation parameter", 0.6667, "0.6667D0");
  if ((procedure >= conjugate_gradient && procedure <= minimum_residual) ||
      dialogue.comes_next("The number of orthogonalisations"))
    pass_krylov_questions(dialogue);
  pass_multigrid_questions(dialogue);
  ask_solver_output(dialogue);
}

void ask_solver_output(Dialogue& dialogue) {
  pass_menu(dialogue, {.label = "Specify option for linear solution",
                       .options = {"No output", "Timing and error check", "& Solver output",
                                   "& Global solution matrices", "& Global stiffness matrices",
                                   "& Element matrices"},
                       .first = 0,
                       .fallback = 0});
}

void ask_matrix_output(Dialogue& dialogue) {
  if (pass_menu(dialogue, {.label = "Specify option for solution matrices output",
                           .options = {"No output", "Solution matrix", "RHS vector",
                                       "Solution matrix & RHS vector"},
                           .first = 0,
                           .fallback = 0,
                           .manner = if_more}) == 0)
    return;
  dialogue.remark(
      "A solve does not write its matrices; use: fem write matrix;NAME matrices GKK,GRR");
  bool is_binary = false;
  dialogue.ask({"Are the matrices to be stored in a binary file", if_more}, is_binary);
}

bool ask_sparse_storage(Dialogue& dialogue, bool is_sparse) {
  dialogue.ask({"Do you want the global matrices stored as sparse matrices", new_paragraph, true},
               is_sparse);
  constexpr std::string_view pattern =
      "Do you want to calculate the sparsity pattern for the global matrices";
  bool calculates = true;
  if (is_sparse || dialogue.comes_next(pattern)) dialogue.ask({pattern, if_more, true}, calculates);
  return is_sparse;
}

}  // namespace femish
