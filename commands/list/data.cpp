#include <cmath>
#include <limits>

#include "commands/commands.hpp"
#include "commands/data_options.hpp"
#include "formats/data/data_listing.hpp"
#include "model/fit_runs.hpp"

namespace femish::commands {
namespace {

std::string spread_lines(const DataPoints& data, std::span<const Index> points) {
  std::string text = listed("points", points.size());
  const auto add = [&](const std::string& name, const auto& value_of) {
    std::vector<double> values;
    for (const Index point : points) values.push_back(value_of(point));
    const Statistics spread = statistics_of(values);
    const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
    text += listed("min " + name, *least) + listed("max " + name, *greatest) +
            listed("mean " + name, spread.mean) + listed("deviation " + name, spread.deviation);
  };
  for (int axis = 0; axis < data.coordinate_count; ++axis)
    add({"xyz"[axis]}, [&](Index point) { return data.positions[point][axis]; });
  for (int column = 0; column < data.value_count; ++column)
    add(fmt::format("value {}", column + 1),
        [&](Index point) { return data.values_of(point)[column]; });
  return text;
}

std::string projection_lines(const Mesh& mesh, std::span<const Site> sites,
                             std::span<const double> errors, std::span<const Index> elements) {
  const IndexLists points = points_by_element(mesh, sites);
  std::vector<std::size_t> counts;
  std::vector<double> kept;
  for (const Index element : elements) {
    counts.push_back(points[element].size());
    for (const Index point : points[element]) {
      if (!std::isnan(errors[point])) kept.push_back(errors[point]);
    }
  }
  const Statistics spread = statistics_of(kept);
  return listed("projected", spread.count) +
         listed("elements without points", std::count(counts.begin(), counts.end(), 0)) +
         listed("fewest in an element", *std::min_element(counts.begin(), counts.end())) +
         listed("most in an element", *std::max_element(counts.begin(), counts.end())) +
         listed("mean error", spread.mean) + listed("rms error", spread.root_mean_square) +
         listed("max error", spread.greatest);
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const Fitting& fitting = *model.fitting;
  fitting.require_data();
  const std::vector<Index> points = chosen_points(fitting.data, arguments, "data");
  const bool has_sites = !fitting.sites.empty();
  if (arguments.has("errors")) {
    refuse_options(arguments, "statistics", "errors");
    fitting.require_sites();
  } else if (arguments.has("by_elements") || arguments.has("full") || arguments.has("greater")) {
    arguments.require("errors");
  }
  if (!arguments.has("errors") && !arguments.has("statistics")) {
    if (arguments.has("elements") || arguments.has("deformed")) arguments.require("errors");
    return session.list(arguments, [&](const TextSink& sink) {
      sink(data_heading(fitting.data, has_sites));
      list_points(sink, fitting.data, points);
    });
  }
  if (!has_sites)
    return session.list(arguments,
                        [&](const TextSink& sink) { sink(spread_lines(fitting.data, points)); });

  // The points that are not chosen have no error to count.
  const std::vector<double> all_errors = data_errors(fitting, *ChosenGeometry(model, arguments));
  std::vector<double> errors(all_errors.size(), std::numeric_limits<double>::quiet_NaN());
  Index unprojected = 0;
  for (const Index point : points) {
    errors[point] = all_errors[point];
    unprojected += fitting.sites[point].exists() ? 0 : 1;
  }
  const bool is_narrowed = arguments.has("elements") || arguments.has("region");
  const Fit* fit = fitting.latest_fit();
  const ErrorListing listing{is_narrowed ? elements_to_fit(model.mesh, arguments)
                                         : first_indices(model.mesh.elements.size()),
                             arguments.has("greater") ? arguments.real("greater") : 0,
                             unprojected,
                             arguments.has("by_elements"),
                             arguments.has("full"),
                             fit != nullptr && fit->kind == DataKind::geometry};
  session.list(arguments, [&](const TextSink& sink) {
    if (arguments.has("statistics")) {
      return sink(spread_lines(fitting.data, points) + listed("unprojected", unprojected) +
                  projection_lines(model.mesh, fitting.sites, errors, listing.elements));
    }
    sink(data_heading(fitting.data, has_sites));
    list_errors(sink, model.mesh, errors, fitting.sites, listing);
  });
}

}  // namespace

Command list_data() {
  return {.words = "fem list data",
          .summary = "List the data points, their errors or their statistics",
          .stage = "LIDATA",
          .file = listing_file("opdata"),
          .options =
              {
                  {"er[rors]", Takes::nothing, "", "the mean and RMS error"},
                  {"s[tatistics]", Takes::nothing, "",
                   "where the points lie, and their errors in full digits"},
                  {"el[ements]", Takes::elements, "LIST", "only the errors in these"},
                  {"b[y_elements]", Takes::nothing, "", "for each element too"},
                  {"f[ull]", Takes::nothing, "", "for each point too"},
                  {"g[reater]", Takes::real, "E", "only errors of at least this size"},
                  points_option,
                  deformed_option,
                  regions_option,
                  class_option,
              },
          .details =
              "An error is the distance from a point to the mesh at its xi. Once a field or fibre "
              "fit is defined, it is the first fitted variable less the point's value.",
          .example = "fem list data error",
          .action = run};
}

}  // namespace femish::commands
