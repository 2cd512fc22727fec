#include "commands/commands.hpp"
#include "commands/solve/procedure.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

std::string solver_listing(const SolverSettings& settings) {
  const ProfileSettings profile =
      resolve(settings.profile, !settings.substructure.empty()).in_force;
  std::string text =
      listed("method", name_of(settings.method)) +
      listed("tolerance", settings.tolerance_in_force()) +
      listed("storage", name_of(settings.storage)) + listed("format", name_of(profile.format)) +
      listed("ijstep", profile.address_step) + listed("neqblk", profile.compute_block) +
      listed("neqbio", profile.storage_block);
  if (!profile.directory.empty()) {
    text += listed("out_of_core", profile.directory) +
            listed("memory", static_cast<double>(profile.memory_bound) / ProfileSettings::megabyte);
  }
  if (!settings.substructure.empty())
    text += listed("substructure nodes", settings.substructure.size());
  return text;
}

void run(Session& session, const Arguments& arguments) {
  const Analysis& analysis = session.model->analysis();
  std::string text = solver_listing(analysis.settings);
  for (const Procedure& procedure : declared_procedures()) {
    if (!analysis.problem || procedure.list_settings == nullptr ||
        !procedure.suits(*analysis.problem))
      continue;
    if (!procedure.lists_solver) text.clear();
    text += procedure.list_settings(analysis.settings);
  }
  session.list(arguments, [&](const TextSink& sink) { sink(text); });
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
