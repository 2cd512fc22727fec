#include "commands/commands.hpp"
#include "model/fit_runs.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const FitState& state = required_fit(*session.model);
  const Fit& fit = state.fit;
  constexpr std::array smoothings{"none", "Sobolev on field", "Sobolev on deviation"};
  std::string text = listed("kind", name_of(fit.kind)) + listed("region", fit.region + 1) +
                     listed(fit.is_on_faces() ? "faces" : "elements", fit.parts.size()) +
                     listed("smoothing", smoothings[static_cast<int>(fit.smoothing)]);
  for (std::size_t problem = 0; problem < fit.problems.size(); ++problem) {
    for (const FitVariable& variable : fit.problems[problem]) {
      text += listed(
          fmt::format("problem {}", problem + 1),
          fmt::format("{} {}{}; {} nodes have fixed parameters",
                      fit.kind == DataKind::geometry ? "coordinate" : "value", variable.column + 1,
                      state.has_own_storage ? "" : " into " + lower_case(name_of(variable.stored)),
                      variable.fixed.size()));
    }
  }
  session.list(arguments, [&](const TextSink& sink) { sink(text); });
}

}  // namespace

Command list_fit() {
  return {.words = "fem list fit",
          .summary = "Describe the fit that is defined",
          .stage = "LIFIT",
          .file = listing_file("opfit"),
          .options = {class_option},
          .example = "fem list fit",
          .action = run};
}

}  // namespace femish::commands
