#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/define/material_options.hpp"
#include "commands/families/family.hpp"
#include "commands/families/finite_family.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  family_of(*session.model, arguments).define_material(session, arguments);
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
