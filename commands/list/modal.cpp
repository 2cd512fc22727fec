
#include <cmath>

#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/option_checks.hpp"
#include "core/text/number_text.hpp"
#include "fem/dofs/nodal_values.hpp"

namespace femish::commands {
namespace {

// An .ipmate's units make sqrt(lambda) come out in radians a millisecond.
void list_value_as_cm(const TextSink& sink, const Mode& mode) {
  const double eigenvalue = mode.eigenvalue;
  sink(
      fmt::format(" \n   Mode Frequency    = {} kHz\n   Angular Frequency = {} rad/s\n   "
                  "Eigenvalue        = {}\n",
                  fortran_e(mode.frequency(), 12, 5),
                  fortran_e(1000 * std::sqrt(eigenvalue), 12, 5), fortran_e(eigenvalue, 12, 5)));
}

void list_shape(const TextSink& sink, const Constraints& constraints, const Mode& mode) {
  sink(" \n   Mode shape (eigenvector):\n");
  const Index count = constraints.unknown_count();
  write_columns(sink, "    ", count, count > 200 ? 1 : 5, [&](Offset unknown) {
    return " " + fortran_e(mode.shape[constraints.dof_of(static_cast<Index>(unknown))], 12, 5);
  });
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const Problem& problem = model.required_problem();
  if (!problem.is_vibration())
    throw Error("The problem is not a modal analysis").to_fix("first: fem define equation;c modal");
  model.require_solution();
  warn_if_stale(session);
  const std::vector<Mode>& modes = model.analysis().solution.modes;
  std::vector<Index> chosen = first_indices(size_of(modes));
  if (arguments.has("mode")) {
    chosen = arguments.integers("mode");
    for (Index& mode : chosen) mode = index_from(mode, size_of(modes), "mode");
  }
  const bool is_as_cm = problem.is_from_file;
  const bool shows_values = arguments.has("value") || !arguments.has("vector");
  const bool shows_shapes = arguments.has("vector") || (is_as_cm && !arguments.has("value"));
  const Constraints constraints = constraints_of(model.discretisation());

  session.list(arguments, [&](const TextSink& sink) {
    const TextSink nowhere = [](std::string_view) {};
    if (is_as_cm)
      sink(fmt::format(" \n Region {:2} (nx={})\n", problem.region + 1,
                       model.analysis().problem_class));
    for (const Index mode : chosen) {
      if (is_as_cm || shows_shapes) sink(fmt::format(" \n Mode # {:5}\n", mode + 1));
      report(session, shows_values && !is_as_cm ? sink : nowhere,
             fmt::format("frequency_{}", mode + 1), modes[mode].frequency());
      if (shows_values && is_as_cm) list_value_as_cm(sink, modes[mode]);
      if (shows_shapes) list_shape(sink, constraints, modes[mode]);
    }
  });
}

}  // namespace

Command list_modal() {
  return {.words = "fem list modal",
          .summary = "Show the natural frequencies and mode shapes",
          .stage = "LIMODA",
          .file = listing_file("opmoda"),
          .options =
              {
                  {"m[ode]", Takes::integers, "LIST", "which; all by default"},
                  {"va[lue]", Takes::nothing, "", "the frequencies alone"},
                  {"ve[ctor]", Takes::nothing, "", "the shapes, over the unknowns"},
                  region_option,
                  class_option,
              },
          .results = "FREQUENCY_1",
          .details =
              "Frequencies are in cycles for each unit of time, and go to $FREQUENCY_1 and so on. "
              "A problem from files is listed in cm's layout.",
          .example = "fem list modal mode 1..3",
          .action = run};
}

}  // namespace femish::commands
