#include "commands/commands.hpp"
#include "commands/problem_steps.hpp"
#include "model/finite/nodal_results.hpp"

namespace femish::commands {
namespace {

// Of the nodal values, leaving out derivatives.
void list_ranges(const TextSink& sink, const Model& model) {
  if (model.analysis().finite) {
    char axis = 'x';
    for (const auto& [least, greatest] : displacement_ranges(model)) {
      sink(listed(fmt::format("min u{}", axis), least) +
           listed(fmt::format("max u{}", axis), greatest));
      ++axis;
    }
    return;
  }
  const std::span<const double> values = model.analysis().solution.values;
  const Dofs* dofs = model.is_imported() ? nullptr : &model.dofs();
  const int count = dofs != nullptr ? dofs->component_count() : 1;
  const bool is_vector = dofs != nullptr && model.required_problem().is_elastic();
  for (int component = 0; component < count; ++component) {
    double least = values[component];
    double greatest = least;
    for (Index dof = component; dof < size_of(values); dof += count) {
      if ((values[dof] >= least && values[dof] <= greatest) ||
          (dofs != nullptr && !dofs->is_value(dof)))
        continue;
      least = std::min(least, values[dof]);
      greatest = std::max(greatest, values[dof]);
    }
    const std::string name = is_vector        ? fmt::format("u{}", "xyz"[component])
                             : component == 0 ? "u"
                                              : fmt::format("u{}", component + 1);
    sink(listed("min " + name, least) + listed("max " + name, greatest));
  }
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.require_solution();
  warn_if_stale(session);
  const Solution& solution = model.analysis().solution;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("dofs", solution.values.size()));
    if (!solution.modes.empty()) return sink(listed("modes", solution.modes.size()));
    list_ranges(sink, model);
    sink(listed("iterations", solution.iterations) + listed("residual", solution.residual));
    if (solution.steps.taken == 0) return;
    sink(listed("time", solution.time) + listed("steps", solution.steps.taken) +
         listed("rejected steps", solution.steps.rejected) +
         listed("factorisations", solution.steps.factorisations));
  });
}

}  // namespace

Command list_solution() {
  return {.words = "fem list solu[tion]",
          .summary = "Sum up the last solution",
          .stage = "LISOLU",
          .file = listing_file("opsolu"),
          .options = {region_option, class_option},
          .details =
              "dofs counts the fixed ones too. The residual is relative to the load, over the "
              "unknowns, and is the largest of any time step; a direct solve takes 0 iterations.",
          .example = "fem list solution",
          .action = run};
}

}  // namespace femish::commands
