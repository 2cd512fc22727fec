#include "commands/commands.hpp"
#include "commands/evaluate/evaluations.hpp"
#include "model/results/results.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  required_result_fields(model);
  const Point point = wanted_point(model.mesh, arguments);
  const std::optional<ElementPoint> place =
      locate(model.mesh, problem_elements(model, arguments), point);
  if (!place) throw outside_mesh(arguments);
  show_results(session, arguments, results_at(model, arguments, *place, session.warnings()));
}

}  // namespace

Command evaluate_solution() {
  return {.words = "fem evaluate solution",
          .summary = "Show the solution, and what is derived from it, at a point",
          .stage = "EVSOLU",
          .own_modes = "_",
          .file = listing_file("opsolu"),
          .options =
              {
                  {"a[t]", Takes::reals, "X[,Y[,Z]]", "the point, in Cartesian coordinates"},
                  {"q[uantity]", Takes::word, "NAME",
                   "only this, such as u, flux, uy, stress_xx or von_mises"},
                  {"v[ariable]", Takes::word, "NAME",
                   "a Perl variable for the first value shown; if a quantity has this name, it is "
                   "the one shown"},
                  {"e[lements]", Takes::elements, "LIST", "where to look; everywhere by default"},
                  region_option,
                  class_option,
              },
          .results = "U UX UY UZ",
          .details =
              "Each value also goes to the Perl variable of its name in capitals: $U, $STRESS_YY. "
              "Flux, stress and strain are recovered, and so continuous within a material.",
          .example = "fem evaluate solution at 0.5,0.5",
          .action = run};
}

}  // namespace femish::commands
