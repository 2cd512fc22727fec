#include <algorithm>

#include "commands/commands.hpp"
#include "model/analysis.hpp"
#include "model/finite/finite_elasticity.hpp"

namespace femish::commands {
namespace {

void list_increments(const TextSink& sink, const Model& model) {
  const FiniteElasticity& own = *finite_problem(model);
  const finite::Conditions all = own.all_conditions(model.mesh, model.required_problem());
  const Point& gravity = all.loads.gravity;
  sink(listed("prescribed values",
              std::count(all.is_prescribed.begin(), all.is_prescribed.end(), true)) +
       listed("forces", std::count(all.has_force.begin(), all.has_force.end(), true)) +
       listed("faces under pressure",
              std::max(all.loads.pressures.size(), own.state.loads.pressures.size())) +
       listed("gravity", fmt::format("{}, {}, {}", gravity[0], gravity[1], gravity[2])) +
       listed("load factor", own.state.load_factor));
}

void list_at_nodes(const TextSink& sink, const Problem& problem, std::string_view name,
                   const std::vector<NodeCondition>& conditions) {
  for (const NodeCondition& condition : conditions) {
    sink(listed(
        problem.is_elastic() ? fmt::format("{} {}", name, "xyz"[condition.component])
                             : std::string(name),
        fmt::format("{} at {}", condition.value.text(), counted(condition.nodes.size(), "node"))));
  }
}

void run(Session& session, const Arguments& arguments) {
  if (session.model->analysis().finite)
    return session.list(arguments,
                        [&](const TextSink& sink) { list_increments(sink, *session.model); });
  const Problem& problem = session.model->required_problem();
  const Conditions& conditions = problem.conditions;
  session.list(arguments, [&](const TextSink& sink) {
    const auto count = [&](std::string_view name, const std::vector<NodalEntry>& entries) {
      if (!entries.empty()) sink(listed(fmt::format("{} from the file", name), entries.size()));
    };
    count("fixed values", conditions.fixed_entries);
    count("loads", conditions.load_entries);
    count("proportional fluxes", conditions.feedback_entries);
    count("starting values", conditions.start_entries);
    list_at_nodes(sink, problem, "fix", conditions.fixed);
    list_at_nodes(sink, problem, "force", conditions.forces);
    list_at_nodes(sink, problem, "start", conditions.start);
    for (const FaceCondition& condition : conditions.on_faces) {
      std::vector<std::string> values;
      for (const Expression& value : condition.values) values.push_back(value.text());
      sink(listed(
          std::array{"flux", "convection", "traction",
                     "pressure"}[static_cast<int>(condition.kind)],
          fmt::format("{} on {}",
                      joined(values, condition.kind == FaceCondition::Kind::convection ? " ambient "
                                                                                       : ", "),
                      counted(condition.faces.size(), "face"))));
    }
  });
}

}  // namespace

Command list_initial() {
  return {.words = "fem list initial",
          .summary = "Show the problem's conditions",
          .stage = "LIINIT",
          .file = listing_file("opinit"),
          .options = {region_option, class_option},
          .cmiss_options = "us[ing]=so[lve]",
          .example = "fem list initial",
          .action = run};
}

}  // namespace femish::commands
