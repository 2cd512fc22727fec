#include "commands/commands.hpp"

#include "commands/families/family.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.required_problem();
  session.list(arguments,
               [&](const TextSink& sink) { family_of(model).list_material(sink, model); });
}

}  // namespace

Command list_materials() {
  return {
      .words = "fem list materials",
      .summary = "Show the problem's coefficients, or its law",
      .stage = "LIMATE",
      .file = listing_file("opmate"),
      .options = {region_option, class_option},
      .cmiss_options = "us[ing]=so[lve]",
      .details =
          "They have the names and units of fem define material;c, even if they came from a file.",
      .example = "fem list materials",
      .action = run};
}

}  // namespace femish::commands
