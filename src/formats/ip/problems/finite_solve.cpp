#include "formats/ip/problems/finite_files.hpp"

namespace femish::finite {
namespace {

int pass_menu(Dialogue& dialogue, const Menu& menu, int choice) {
  dialogue.ask(menu, choice);
  return choice;
}

void refuse(Dialogue& dialogue, std::string_view question, std::string_view feature) {
  bool is_wanted = false;
  dialogue.ask({question}, is_wanted);
  if (is_wanted) throw not_implemented(feature).to_fix("answer N");
}

}  // namespace

void solve_dialogue(Dialogue& dialogue, Criterion& criterion) {
  const int iteration = pass_menu(dialogue,
                                  {"Specify type of equilibrium iteration",
                                   {"Newton-Raphson  (full update at every iter.)",
                                    "Modified Newton (with adaptive full update)",
                                    "BFGS inverse    (with adaptive rank 2 update)",
                                    "Sequential quadratic programming (E04UPF)"}},
                                  1);
  if (iteration == 4)
    throw not_implemented("Sequential quadratic programming", "menu choice").to_fix("choose 1");
  pass_menu(dialogue, {"Specify line search option", {"No search", "Linear search"}}, 2);

  const int measure =
      pass_menu(dialogue,
                {"Specify the convergence criteria",
                 {"Sum of differentiated ratios of unconstrained to constrained residuals",
                  "Ratio of unconstrained residuals to maximum Gauss point value",
                  "Ratio of sum of unconstrained residuals to sum of constrained residuals",
                  "Normalised scalar product of residuals and solution increments"}},
                static_cast<int>(criterion == Criterion::balance ? Criterion::ratio : criterion));
  if (measure == 2) {
    throw not_implemented("Convergence against a Gauss point field", "menu choice")
        .to_fix("choose criterion 1, 3 or 4");
  }
  criterion = static_cast<Criterion>(measure);

  refuse(dialogue, "Do you want to use parallel element stiffness computations",
         "Sending elements to other hosts");
  pass_menu(dialogue,
            {.label = "Specify derivative calculation method",
             .options = {"Algebraic", "One-sided finite differences", "Central finite differences"},
             .fallback = 2},
            1);
  pass_menu(dialogue,
            {"Specify depth of output required",
             {"Equilibrium solution information only", "Intermediate solution information also"}},
            1);
  const Menu outputs{
      .label = "Specify type of output required",
      .options = {"Solver progress only", "Solution vectors", "Solution and residual vectors"},
      .first = 0,
      .fallback = 0};
  if (pass_menu(dialogue, outputs, 0) != 0)
    dialogue.remark("A solve prints only its progress; use: fem list nodes solution, or reaction");
  refuse(dialogue, "Do you want to increment a material parameter",
         "Incrementing a material parameter");

  LinearSolverAnswers linear;
  ask_linear_solver(dialogue, linear);
  Index frequency = 1;
  dialogue.ask({.label = "Enter the solution output frequency (0 for no output)",
                .width = 5,
                .manner = if_more},
               frequency);
  ask_matrix_output(dialogue);
}

}  // namespace femish::finite
