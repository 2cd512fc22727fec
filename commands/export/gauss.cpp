#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/ex_options.hpp"
#include "formats/finite_listing.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const FiniteElasticity& problem = required_finite_problem(model, "Exporting Gauss points");
  model.require_solution();
  const std::vector<Index> elements = problem_elements(model, arguments);
  const Offset offset = arguments.integer_or("offset", 0);
  const std::string group = name_for_file(arguments, "as", "gauss_points");
  warn_if_stale(session);
  write_file(session.files.for_writing(arguments), [&](const TextSink& sink) {
    finite::write_gauss_points(sink, problem.body(model.mesh), problem.state, elements, group,
                               offset);
  });
}

}  // namespace

Command export_gauss() {
  return {.words = "fem export gauss",
          .summary = "Write the deformed Gauss points, with stress and strain, for cmgui or Zinc",
          .stage = "EXGAUS",
          .file = data_file("exdata"),
          .options =
              {
                  {"as", Takes::word, "NAME", "the group's name; gauss_points by default"},
                  {"e[lements]", Takes::elements, "LIST", "which; all by default"},
                  {"o[ffset]", Takes::integer, "N", "added to the numbers written"},
                  region_option,
                  class_option,
              },
          .cmiss_options = "y[g] offset_e[lements]=0",
          .details =
              "For finite elasticity. The fields are Cauchy's stress and Green's strain, in "
              "Cartesian axes and in those of the fibres.",
          .example = "fem export gauss;muscle",
          .action = run};
}

}  // namespace femish::commands
