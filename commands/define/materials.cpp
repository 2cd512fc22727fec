#include "commands/commands.hpp"
#include "commands/define/finite_definitions.hpp"
#include "commands/define/material_options.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/option_checks.hpp"
#include "commands/problem_steps.hpp"
#include "formats/ip/problem_files.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  if (names_finite_problems(model, arguments)) return define_finite_material(session, arguments);
  refuse_options(arguments, "law constants active_stress bulk_penalty", "a linear equation");
  if (arguments.mode() != 'c') {
    return exchange_problems(session, arguments, material_format, Definition::material,
                             [&](Dialogue& dialogue, Problem& draft) {
                               in_stage("IPMATE",
                                        [&] { material_dialogue(dialogue, model.mesh, draft); });
                             });
  }
  edit_problems(session, arguments, Definition::material,
                [&](Problem& draft) { assign_material(model.mesh, arguments, draft); });
}

}  // namespace

Command define_materials() {
  std::vector<Option> options = material_options();
  std::ranges::copy(law_options(), std::back_inserter(options));
  options.insert(options.end(), {{"e[lements]", Takes::elements, "LIST",
                                  "where the values apply; everywhere by default", "c"},
                                 problem_regions_option,
                                 class_option});
  return {
      .words = "fem define materials",
      .summary = "Set the coefficients of the equation",
      .stage = "DEMATE",
      .modes = "cdlprw",
      .own_modes = "c",
      .file = data_file("ipmate"),
      .options = options,
      .cmiss_options = "ce[ll] us[ing]=so[lve]",
      .details =
          "Any value may be a quoted formula in x, y, z, t and the field variables field_1, "
          "field_2 and so on. For thermal stress, fem update field from solution makes a computed "
          "temperature field_1. Under ;c, a coefficient that is not named keeps its value.",
      .example = "fem define material;c conductivity 2 source \"1 + x*y\"",
      .action = run};
}

}  // namespace femish::commands
