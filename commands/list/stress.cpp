#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "formats/stress_listing.hpp"
#include "model/linear_results.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  if (model.required_problem().equation != Equation::elasticity) {
    throw Error(fmt::format("The equation {} has no stress or strain",
                            name_of(model.required_problem().equation)))
        .to_fix("first: fem define equation;c elasticity");
  }
  const SolvedState state = solved_state(model);
  warn_if_stale(session);
  const std::vector<Index> elements = problem_elements(model, arguments);
  session.list(arguments, [&](const TextSink& sink) {
    list_stresses(sink, state, model.analysis().problem_class, elements, arguments.has("full"));
  });
}

Command listing(std::string_view words, std::string_view stage, std::string_view extension) {
  return {.words = words,
          .summary = "Show the strain and stress at each Gauss point",
          .stage = stage,
          .file = listing_file(extension),
          .options =
              {
                  {"e[lements]", Takes::elements, "LIST", "which; all by default"},
                  {"f[ull]", Takes::nothing, "", "with the extreme principal values"},
                  region_option,
                  class_option,
              },
          .details = "Linear elasticity has one listing for both, in cm's layout.",
          .example = words,
          .action = run};
}

}  // namespace

Command list_stress() { return listing("fem list stress", "LISTRE", "opstre"); }
Command list_strain() { return listing("fem list strain", "LISTRA", "opstra"); }

}  // namespace femish::commands
