#include "commands/commands.hpp"

#include "commands/families/family.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.required_problem();
  session.list(arguments,
               [&](const TextSink& sink) { family_of(model).list_initial(sink, model); });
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
