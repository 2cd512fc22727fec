#include "commands/evaluate/evaluations.hpp"

#include <algorithm>

#include "model/analysis.hpp"
#include "model/results/result_reader.hpp"
#include "model/results/results.hpp"

namespace femish::commands {
namespace {

// `variable` names the quantity too, if there is one of that name.
std::string wanted_quantity(const Arguments& arguments, const std::vector<SampledField>& fields,
                            const Warn& warn) {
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
    warn(fmt::format("${} gets {}; did you mean \"{}\"?", arguments.text("variable"),
                     fields[0].components[0], *meant));
  }
  return "";
}

// A formula in x, y and z alone needs no solution.
template <class Integrate>
double integral_by(const Model& model, const Arguments& arguments, Integrate integrate) {
  std::vector<SampledField> fields =
      arguments.has("VALUE") ? result_fields(model) : required_result_fields(model);
  if (!arguments.has("VALUE") && fields[0].width() > 1) arguments.require("VALUE");
  const bool is_solved = !fields.empty();
  std::ranges::move(field_variables(model.mesh), std::back_inserter(fields));
  try {
    return integrate(fields, arguments.text_or("VALUE", "u"), model.analysis().solution.time);
  } catch (Error& error) {
    if (!is_solved) error.add_cause("There is no solution to name yet; first: fem solve");
    throw;
  }
}

}  // namespace

void show_results(Session& session, const Arguments& arguments, const Results& results) {
  warn_if_stale(session);
  set_named_variable(session, arguments, results.front().value);
  session.list(arguments, [&](const TextSink& sink) {
    for (const Result& result : results) report(session, sink, result.name, result.value);
  });
}

Point wanted_point(const Mesh& mesh, const Arguments& arguments, std::string_view option) {
  const std::vector<double> given = arguments.reals(option);
  const int dimension = mesh.nodes.coordinate_count;
  if (size_of(given) < dimension || given.size() > 3) {
    throw Error(
        fmt::format("A point of this mesh has {} coordinates, not {}", dimension, given.size()))
        .to_fix(fmt::format("write: {} {}", option,
                            std::string_view("X,Y,Z").substr(0, 2 * dimension - 1)));
  }
  Point point{};
  std::ranges::copy(given, point.begin());
  return point;
}

Error outside_mesh(const Arguments& arguments) {
  return Error(fmt::format("The point {} is outside the mesh", arguments.text("at")))
      .to_fix("give Cartesian coordinates of a point in the problem's region");
}

Results results_at(const Model& model, const Arguments& arguments, const ElementPoint& place,
                   const Warn& warn) {
  std::vector<SampledField> fields = result_fields(model, place.element);
  const std::string quantity = wanted_quantity(arguments, fields, warn);
  if (!quantity.empty()) fields = {result_field(model, quantity, place.element)};

  ElementMap map(model.mesh, point_rule(place.xi));
  map.move_to(place.element);
  Results results;
  for (const SampledField& field : fields) {
    std::vector<double> values(field.width());
    sample_or_throw(field, map, values);
    // In a plane, a tensor's last two shears are 0.
    if (model.mesh.nodes.coordinate_count < 3 && values.size() == 6) values.resize(4);
    for (int i = 0; i < size_of(values); ++i) results.push_back({field.components[i], values[i]});
  }
  return results;
}

double integral_over(const Model& model, const Arguments& arguments,
                     std::span<const Index> elements) {
  return integral_by(model, arguments, [&](const auto& fields, const auto& integrand, double time) {
    return integrate_over_elements(model.mesh, fields, integrand, time, elements);
  });
}

double integral_over(const Model& model, const Arguments& arguments,
                     std::span<const ElementSide> faces) {
  return integral_by(model, arguments, [&](const auto& fields, const auto& integrand, double time) {
    return integrate_over_faces(model.mesh, fields, integrand, time, faces);
  });
}

ErrorNorms error_over(const Model& model, const Arguments& arguments,
                      std::span<const Index> elements) {
  const SampledField field = result_field(model, arguments.text_or("quantity", ""));
  const std::vector<Expression> exact = arguments.expressions("VALUE");
  if (size_of(exact) != field.width()) {
    throw Error(fmt::format("{} needs {}, not {}", field.name, counted(field.width(), "formula"),
                            exact.size()))
        .to_fix("give one for each of: " + joined(field.components, ", "));
  }
  return error_norms(model.mesh, field, exact, model.analysis().solution.time, elements);
}

Results error_results(const ErrorNorms& norms) {
  Results results{{"l2_error", norms.l2}};
  if (norms.exact_l2 > 0) results.push_back({"relative_error", norms.l2 / norms.exact_l2});
  results.push_back({"max_error", norms.largest});
  return results;
}

Results reactions_at(const Model& model, const Arguments& arguments, std::span<const Index> nodes) {
  ReactionRequest request{.nodes = nodes, .wants_loads = !arguments.has("nodes")};
  if (arguments.has("about")) request.centre = wanted_point(model.mesh, arguments, "about");
  const Reactions found = results_of(model).reactions(model, request);

  Results results;
  const auto add = [&](const std::string& stem, std::span<const double> sums) {
    for (int i = 0; i < size_of(sums); ++i) {
      results.push_back(
          {model.required_problem().moves_body() ? stem + "_" + "xyz"[i] : numbered_name(stem, i),
           sums[i]});
    }
  };
  add("reaction", found.sums);
  for (int axis = model.mesh.nodes.coordinate_count == 3 ? 0 : 2; axis < 3 && request.centre;
       ++axis)
    results.push_back({fmt::format("moment_{}", "xyz"[axis]), found.moment[axis]});
  add("load", found.loads);
  return results;
}

}  // namespace femish::commands
