#include "commands/commands.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

void list_for_equation(const TextSink& sink, const SolveSettings& settings, Equation equation) {
  if (equation == Equation::modal) {
    const Index count = settings.mode_count.value_or(usual_mode_count);
    sink(listed("modes", count == 0 ? "all" : std::to_string(count)) +
         listed("mass", settings.lumps_mass ? "lumped" : "consistent"));
  }
  if (equation != Equation::diffusion) return;
  const TimeStepping& stepping = settings.stepping;
  sink(listed("theta", stepping.theta) + listed("initial_time", stepping.initial_time));
  if (stepping.final_time) sink(listed("final_time", *stepping.final_time));
  if (stepping.step) sink(listed("time_step", *stepping.step));
  if (stepping.tolerance) sink(listed("step_tolerance", *stepping.tolerance));
  if (!settings.history_name.empty()) sink(listed("history", settings.history_name));
  sink(listed("keep_every", settings.frame_interval));
}

void run(Session& session, const Arguments& arguments) {
  const SolveSettings& settings = session.model->analysis().settings;
  if (session.model->analysis().finite) {
    return session.list(arguments, [&](const TextSink& sink) {
      sink(listed("method", "newton") + listed("tolerance", settings.tolerance.value_or(1e-10)));
    });
  }
  const ProfileSettings profile =
      resolve(settings.profile, !settings.substructure.empty()).in_force;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("method", std::array{"auto", "direct", "profile", "cg",
                                     "gmres"}[static_cast<int>(settings.method)]) +
         listed("tolerance", settings.tolerance_in_force()) +
         listed("storage", name_of(settings.storage)) + listed("format", name_of(profile.format)) +
         listed("ijstep", profile.address_step) + listed("neqblk", profile.compute_block) +
         listed("neqbio", profile.storage_block));
    if (!profile.directory.empty()) {
      sink(listed("out_of_core", profile.directory) +
           listed("memory", static_cast<double>(profile.memory_bound) / ProfileSettings::megabyte));
    }
    if (!settings.substructure.empty())
      sink(listed("substructure nodes", settings.substructure.size()));
    if (const std::optional<Problem>& problem = session.model->analysis().problem)
      list_for_equation(sink, settings, problem->equation);
  });
}

}  // namespace

Command list_solve() {
  return {.words = "fem list solve",
          .summary = "Show the solver settings in force",
          .stage = "LISOLV",
          .file = listing_file("opsolv"),
          .options = {region_option, class_option},
          .cmiss_options = "us[ing]=so[lve]",
          .example = "fem list solve",
          .action = run};
}

}  // namespace femish::commands
