#include "commands/export/ex_results.hpp"

#include "commands/chosen_problems.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "model/results/result_reader.hpp"

namespace femish::commands {

std::vector<Option> with_result_options(std::vector<Option> options) {
  options.insert(options.end(), {{"f[ield]", Takes::nothing, "",
                                  "the solution in place of the geometry, under cm's name for it"},
                                 {"de[rived]", Takes::nothing, "",
                                  "with field: the flux, or stress, strain and von_mises, too; a "
                                  "problem set up by ;c always has them"},
                                 {"nc", Takes::integer, "1|2",
                                  "with field: 2 gives the nodal fluxes or reactions"},
                                 {"na[me]", Takes::word, "NAME", "with field: another name for it"},
                                 class_option});
  return options;
}

std::optional<ResultMesh> chosen_results(Session& session, const Arguments& arguments) {
  if (!arguments.has("field")) {
    refuse_options(arguments, "derived nc name", "geometry");
    return std::nullopt;
  }
  refuse_options(arguments, "geometry", "field");
  Model& model = *session.model;
  model.required_problem();
  model.choose_region(chosen_region(model.mesh, arguments));
  warn_if_stale(session);
  const std::string name = arguments.text_or("name", "");
  if (!std::ranges::all_of(name, is_word_character))
    throw Error(fmt::format("\"{}\" cannot name a field", excerpt(name)))
        .to_fix("use letters, digits and _");
  ResultMesh results = results_of(model).mesh(
      model, {.is_reaction = index_from(arguments.integer_or("nc", 1), 2, "nc") == 1,
              .has_derived = arguments.has("derived") || !model.required_problem().is_from_file,
              .name = name});
  const auto has_the_name = [&](const ex::Field& field) {
    return field.description.starts_with(name + ",");
  };
  if (std::ranges::count_if(results.fields, has_the_name) < 2) return results;
  throw Error(fmt::format("The file would have two fields called {}", name))
      .to_fix("choose another name");
}

}  // namespace femish::commands
