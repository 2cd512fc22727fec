#include "model/timing.hpp"

#include <omp.h>

#include <cmath>

#include "commands/commands.hpp"

namespace femish::commands {
namespace {

std::string lines_for(const Timing::Phase& phase) {
  return listed(phase.name + " seconds", std::round(1e3 * phase.seconds) / 1e3) +
         listed(phase.name + " peak MiB", std::round(phase.peak_bytes / (1 << 20)));
}

void run(Session& session, const Arguments& arguments) {
  Timing& timing = *session.model->timing;
  session.list(arguments, [&](const TextSink& sink) {
    for (const Timing::Phase& phase : timing.phases) sink(lines_for(phase));
    sink(lines_for({"total", timing.total_seconds(), peak_bytes()}) +
         listed("threads", omp_get_max_threads()));
  });
  if (arguments.has("reset")) timing.phases.clear();
}

}  // namespace

Command list_timing() {
  return {.words = "fem list timi[ng]",
          .summary = "Show time and memory by phase",
          .stage = "LITIMI",
          .file = listing_file("optimi"),
          .options = {{"res[et]", Takes::nothing, "", "then count time afresh"}},
          .details =
              "Each fem command is a phase, and so are the long steps of a solve, whose time is "
              "not counted again in their command. Seconds are wall time, summed over every run "
              "since the model was last erased. A phase's peak is the most memory that femish had "
              "held by its end.",
          .example = "fem list timing",
          .action = run};
}

}  // namespace femish::commands
