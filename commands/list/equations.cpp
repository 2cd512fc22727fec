#include <algorithm>

#include "commands/commands.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  if (std::ranges::none_of(model.analyses,
                           [](const auto& each) { return each->problem.has_value(); }))
    model.required_problem();
  session.list(arguments, [&](const TextSink& sink) {
    for (const auto& analysis : model.analyses) {
      if (!analysis->problem) continue;
      const Problem& problem = *analysis->problem;
      const bool has_axis =
          model.mesh.regions[problem.region].symmetry != CoordinateSystem::Symmetry::none;
      sink(listed(
          fmt::format("class {}, region {}", analysis->problem_class, problem.region + 1),
          fmt::format(
              "{}{}{}{}", problem.equation->name(),
              std::array{"", " plane_stress", " plane_strain"}[static_cast<int>(problem.plane)],
              has_axis ? " axisymmetric" : "", problem.five_point ? " five_point" : "")));
    }
  });
}

}  // namespace

Command list_equations() {
  return {.words = "fem list equations",
          .summary = "Show the equation of every class and region",
          .stage = "LIEQUA",
          .file = listing_file("opequa"),
          .example = "fem list equations",
          .action = run};
}

}  // namespace femish::commands
