#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "mesh/locate.hpp"
#include "model/results.hpp"

namespace femish::commands {
namespace {

ElementPoint place_of(const Model& model, const Arguments& arguments) {
  const Mesh& mesh = model.mesh;
  const std::vector<double> given = arguments.reals("at");
  const int dimension = mesh.nodes.coordinate_count;
  if (size_of(given) < dimension || given.size() > 3) {
    throw Error(
        fmt::format("A point of this mesh has {} coordinates, not {}", dimension, given.size()))
        .to_fix("write: at X,Y[,Z]");
  }
  Point point{};
  std::ranges::copy(given, point.begin());
  const std::optional<ElementPoint> found = locate(mesh, problem_elements(model, arguments), point);
  if (found) return *found;
  throw Error(fmt::format("The point {} is outside the mesh", arguments.text("at")))
      .to_fix("give Cartesian coordinates of a point in the problem's region");
}

// `variable` names the quantity too, if there is one of that name.
std::string wanted_quantity(Session& session, const Arguments& arguments,
                            const std::vector<SampledField>& fields) {
  if (arguments.has("quantity") || !arguments.has("variable"))
    return arguments.text_or("quantity", "");
  std::vector<std::string> names;
  for (const SampledField& field : fields) {
    names.push_back(field.name);
    names.insert(names.end(), field.components.begin(), field.components.end());
  }
  std::string name = lower_case(arguments.text("variable"));
  if (std::ranges::count(names, name) > 0) return name;
  if (const std::optional<std::string> meant = likely_meant(name, names);
      meant && name.size() > 4) {
    session.warn(fmt::format("${} gets {}; did you mean \"{}\"?", arguments.text("variable"),
                             fields[0].components[0], *meant));
  }
  return "";
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  required_result_fields(model);
  warn_if_stale(session);
  const ElementPoint place = place_of(model, arguments);
  std::vector<SampledField> fields = result_fields(model, place.element);
  const std::string quantity = wanted_quantity(session, arguments, fields);
  if (!quantity.empty()) fields = {result_field(model, quantity, place.element)};

  ElementMap map(model.mesh, point_rule(place.xi));
  map.move_to(place.element);
  std::vector<std::pair<std::string, double>> results;
  for (const SampledField& field : fields) {
    std::vector<double> values(field.width());
    field.sample(map, values);
    for (int i = 0; i < field.width(); ++i) {
      const bool is_out_of_plane =
          model.mesh.nodes.coordinate_count < 3 && field.width() == 6 && i > 3;
      if (!is_out_of_plane) results.emplace_back(field.components[i], values[i]);
    }
  }
  set_named_variable(session, arguments, results[0].second);
  session.list(arguments, [&](const TextSink& sink) {
    for (const auto& [name, value] : results) report(session, sink, name, value);
  });
}

}  // namespace

Command evaluate_solution() {
  return {.words = "fem evaluate solution",
          .summary = "Show the solution, and what is derived from it, at a point",
          .stage = "EVSOLU",
          .file = listing_file("opsolu"),
          .options =
              {
                  {"a[t]", Takes::reals, "X[,Y[,Z]]", "the point, in Cartesian coordinates"},
                  {"q[uantity]", Takes::word, "NAME",
                   "only this, such as u, flux, uy, stress_xx or von_mises"},
                  {"v[ariable]", Takes::word, "NAME",
                   "a Perl variable for the first value shown; if a quantity has this name, it is "
                   "the one shown"},
                  {"e[lements]", Takes::elements, "LIST", "where to look; everywhere by default"},
                  region_option,
                  class_option,
              },
          .details =
              "Each value also goes to the Perl variable of its name in capitals: $U, $STRESS_YY. "
              "Flux, stress and strain are recovered, and so continuous within a material.",
          .example = "fem evaluate solution at 0.5,0.5",
          .action = run};
}

}  // namespace femish::commands
