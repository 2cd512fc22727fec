#include "commands/commands.hpp"
#include "commands/list/finite_points.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/option_checks.hpp"
#include "commands/problem_steps.hpp"
#include "formats/stress_listing.hpp"
#include "model/linear_results.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const bool is_strain = arguments.command().stage == "LISTRA";
  if (model.analysis().finite) return list_finite_points(session, arguments, is_strain);
  for (const Option& option : finite_point_options(is_strain))
    refuse_options(arguments, option.name(), "a linear equation");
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
  std::vector<Option> options{
      {"e[lements]", Takes::elements, "LIST", "which; all by default"},
      {"f[ull]", Takes::nothing, "", "with the extreme principal values"},
      region_option,
      class_option,
  };
  std::ranges::copy(finite_point_options(stage == "LISTRA"), std::back_inserter(options));
  return {.words = words,
          .summary = "Show the strain and stress at each Gauss point",
          .stage = stage,
          .file = listing_file(extension),
          .options = options,
          .details = "Linear elasticity has one listing for both, in cm's layout.",
          .example = words,
          .action = run};
}

}  // namespace

Command list_stress() { return listing("fem list stress", "LISTRE", "opstre"); }
Command list_strain() { return listing("fem list strain", "LISTRA", "opstra"); }

}  // namespace femish::commands
