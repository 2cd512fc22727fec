#include <algorithm>
#include <cmath>

#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/draw/picture_options.hpp"
#include "commands/option_checks.hpp"
#include "formats/pictures/ticks.hpp"
#include "model/results/results.hpp"

namespace femish::commands {
namespace {

SampledField chosen_field(const Model& model, const Arguments& arguments) {
  if (arguments.has("variable")) refuse_options(arguments, "quantity", "variable");
  SampledField field =
      result_field(model, arguments.text_or("variable", arguments.text_or("quantity", "")));
  const bool is_tensor =
      field.width() > 3 || (field.width() > 1 && field.components.front().ends_with("xx"));
  if (!is_tensor) return field;
  throw Error(fmt::format("{} is a tensor, so it has no contours of its own", field.name))
      .to_fix("as the variable, name one of: " + joined(field.components, ", "));
}

bool is_field_variable(const SampledField& field) { return field.name.starts_with("field_"); }
bool is_mode(const SampledField& field) { return field.name.starts_with("mode_"); }

// Of the mode that is shown, or a part of which is, from 0; no_index if it is none.
Index mode_of(const SampledField& shown) {
  return is_mode(shown) ? std::stoi(shown.name.substr(std::string_view("mode_").size())) - 1
                        : no_index;
}

// That mode, or else the solution. A field variable raises a mesh that no solution displaces.
SampledField displacement_for(const Model& model, const SampledField& shown) {
  std::vector<SampledField> fields = result_fields(model);
  if (is_field_variable(shown) && (fields.empty() || fields.front().width() == 1)) fields = {shown};
  SampledField& field = fields[std::max(mode_of(shown), 0)];
  if (field.width() > 1 || model.mesh.nodes.coordinate_count == 2) return std::move(field);
  throw Error(fmt::format("{} does not deform this mesh", field.name))
      .because("A displacement can, and a scalar can raise a 2-D mesh into a surface.")
      .to_fix("leave out deformed and scale");
}

// A displacement that can be seen is drawn true. Anything else is scaled by a round number.
double usual_scale(const Scene& scene, const SampledField& displacement) {
  const double size = relative_displacement(scene);
  const bool is_height = displacement.width() == 1;
  if (!(size > 1e-100) || (size >= 0.02 && !is_height && !is_mode(displacement))) return 1;
  return round_step((is_height ? 0.25 : 0.06) / size);
}

std::optional<Interval> chosen_range(const Arguments& arguments) {
  if (!arguments.has("range")) return std::nullopt;
  const std::vector<double> ends = arguments.reals("range");
  if (ends.size() == 2 && ends[0] < ends[1] && ends[1] - ends[0] < 1e300)
    return Interval{ends[0], ends[1]};
  throw Error(fmt::format("\"{}\" is not a range", excerpt(arguments.text("range"))))
      .to_fix("give the least value and then the greatest, as in: range 0,2.5");
}

std::string range_text(Interval range) {
  if (is_one_value(range.least, range.greatest))
    return fmt::format("is {:.6g} throughout", range.least + 0.0);
  const double noise = 1e-9 * (range.greatest - range.least);
  const auto tidy = [&](double value) { return std::abs(value) <= noise ? 0 : value; };
  return fmt::format("from {:.4g} to {:.4g}", tidy(range.least), tidy(range.greatest));
}

std::string occasion_text(const Solution& solution, const SampledField& shown) {
  if (is_mode(shown))
    return fmt::format("; frequency {:.5g}", solution.modes[mode_of(shown)].frequency());
  const bool is_transient = solution.steps.taken > 0 && !is_field_variable(shown);
  return is_transient ? fmt::format(" at t = {:g}", solution.time) : "";
}

// A mode has no size of its own.
std::string movement_text(const SampledField& displacement, double scale) {
  if (displacement.width() == 1) return fmt::format("; height × {:g}", scale);
  if (scale == 1 && !is_mode(displacement)) return "; deformed to true scale";
  return fmt::format("; deformed × {:g}", scale);
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.require_elements();
  const SampledField field = chosen_field(model, arguments);
  std::optional<SampledField> displacement;
  if (arguments.has("deformed") || arguments.has("scale"))
    displacement = displacement_for(model, field);
  const std::string name = field.width() == 1 ? field.name : "|" + field.name + "|";
  const Page page = chosen_page(arguments, is_field_variable(field) ? "Field" : "Solution");
  warn_if_stale(session);

  const std::optional<Problem>& problem = model.analysis().problem;
  const std::vector<Index> elements =
      drawn_elements(model.mesh, arguments, {problem ? problem->region : 0});
  Scene scene = scene_of(model.mesh, patches_of(model.mesh, elements),
                         {&field, displacement ? &*displacement : nullptr}, triangles_for(page));
  crop_to_window(model.mesh, arguments, scene);
  if (std::ranges::none_of(scene.values, [](double value) { return std::isfinite(value); })) {
    throw Error(fmt::format("{} is not defined on these elements", field.name))
        .to_fix("choose elements of the problem's own region");
  }
  SceneOptions options{name + " " + range_text(range_of(scene.values)) +
                           occasion_text(model.analysis().solution, field),
                       chosen_view(arguments), chosen_range(arguments)};
  if (displacement) {
    const double scale =
        arguments.has("scale") ? arguments.real("scale") : usual_scale(scene, *displacement);
    deform(scene, scale);
    options.caption += movement_text(*displacement, scale);
  }
  const auto draw =
      is_graph(scene) && !options.view.towards_eye && !options.view.up ? draw_graph : draw_scene;
  write_picture(session, arguments, page,
                [&](const TextSink& sink) { draw(sink, page, scene, options); });
}

}  // namespace

Command draw_solution() {
  return {
      .words = "fem draw so[lution]",
      .summary = "Draw filled contours or a graph of the solution to a PNG or SVG file",
      .stage = "DRSOLU",
      .file = data_file("png"),
      .options = with_scene_options({
          {"va[riable]", Takes::word, "NAME",
           "such as flux, uy, von_mises, mode_2 or field_1; a vector shows its length"},
          {"q[uantity]", Takes::word, "NAME", "the same, in the word of fem evaluate"},
          {"d[eformed]", Takes::nothing, "",
           "moves the mesh by its displacement or mode, or raises a 2-D mesh by a scalar"},
          {"s[cale]", Takes::real, "S", "of that movement; by default, enough for it to be seen"},
          {"ra[nge]", Takes::reals, "MIN,MAX", "the values that the colours span"},
          region_option,
          class_option,
      }),
      .details = "A name that ends in .svg gives an SVG file. A solution along x alone is a graph.",
      .example = "fem draw solution;beam.png variable von_mises deformed",
      .action = run};
}

}  // namespace femish::commands
