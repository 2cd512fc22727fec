#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "formats/ip/problems/finite_files.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  FiniteElasticity draft = required_finite_problem(model, "Active tension");
  const finite::Material& material = draft.body(model.mesh).material;
  if (arguments.mode() == 'w' && !draft.activation)
    throw Error("There is no active tension to write").to_fix("first: fem define active;r;NAME");
  if (arguments.mode() != 'w') draft.activation = finite::Activation();
  const auto questions = [&](Dialogue& dialogue) {
    in_stage("IPACTI", [&] {
      finite::active_dialogue(dialogue, model.mesh, draft.formulation.region, *draft.activation);
    });
  };
  exchange(session, arguments, finite::active_format, questions, [&] {
    const bool is_passive = material.is_passive();
    amend(model, std::move(draft));
    if (!is_passive) return;
    session.warn(
        "The material has no active fibre stress, so this tension has no effect\n"
        "To use it, answer 3 to the first question of the .ipmate.");
  });
}

}  // namespace

Command define_active() {
  return {.words = "fem define active",
          .summary = "Read or write the active tension along the fibres",
          .stage = "DEACTI",
          .modes = "lprw",
          .cmiss_modes = "d",
          .file = data_file("ipacti"),
          .options = {region_option, class_option},
          .details =
              "The load factor does not scale it. To raise it in stages, read a series of files, "
              "and after each: fem solve increment 0.",
          .example = "fem define active;r;muscle",
          .action = run};
}

}  // namespace femish::commands
