#include "commands/commands.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const SolveSettings& settings = session.model->analysis().settings;
  const ProfileSettings profile =
      resolve(settings.profile, !settings.substructure.empty()).in_force;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("method",
                std::array{"auto", "direct", "profile", "cg"}[static_cast<int>(settings.method)]) +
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
  });
}

}  // namespace

Command list_solve() {
  return {.words = "fem list solve",
          .summary = "Show the solver settings in force",
          .stage = "LISOLV",
          .file = listing_file("opsolv"),
          .options = {region_option, class_option},
          .example = "fem list solve",
          .action = run};
}

}  // namespace femish::commands
