#include "commands/commands.hpp"
#include "commands/evaluate/evaluations.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const ErrorNorms norms = error_over(model, arguments, problem_elements(model, arguments));
  session.interpreter->set_variable("RELATIVE_ERROR", std::nullopt);  // an exact 0 gives none
  show_results(session, arguments, error_results(norms));
}

}  // namespace

Command evaluate_error() {
  return {
      .words = "fem evaluate error",
      .summary = "Measure the solution against an exact one",
      .stage = "EVERRO",
      .own_modes = "_",
      .file = listing_file("operro"),
      .options =
          {
              {"VALUE", Takes::expression, "VALUE|X,Y[,Z]", "the exact solution"},
              {"q[uantity]", Takes::word, "NAME",
               "what to compare in place of the solution, such as flux or stress_xx"},
              {"e[lements]", Takes::elements, "LIST",
               "where; the problem's whole region by default"},
              {"v[ariable]", Takes::word, "NAME", "a Perl variable for the L2 norm, without its $"},
              region_option,
              class_option,
          },
      .results = "L2_ERROR RELATIVE_ERROR MAX_ERROR",
      .details =
          "It shows the error's L2 norm, that over the exact solution's, and the largest error at "
          "the integration points. They go to $L2_ERROR, $RELATIVE_ERROR and $MAX_ERROR.",
      .example = "fem evaluate error \"sin(pi*x)*sin(pi*y)\"",
      .action = run};
}

}  // namespace femish::commands
