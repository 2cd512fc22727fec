#include "commands/evaluate/evaluation_steps.hpp"

#include <algorithm>

#include "model/finite/finite_elasticity.hpp"
#include "model/finite/nodal_results.hpp"
#include "model/linear_results.hpp"
#include "model/moments.hpp"
#include "model/results.hpp"
#include "physics/weak_form.hpp"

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

std::string component_suffix(const Problem& problem, int component) {
  if (problem.is_elastic()) return fmt::format("_{}", "xyz"[component]);
  return component == 0 ? "" : std::to_string(component + 1);
}

void add_moment(const Model& model, const Arguments& arguments, std::span<const double> reactions,
                std::span<const Index> nodes, Results& results) {
  if (!arguments.has("about")) return;
  const Point moment =
      reaction_moment(model, reactions, nodes, wanted_point(model.mesh, arguments, "about"));
  for (int axis = model.mesh.nodes.coordinate_count == 3 ? 0 : 2; axis < 3; ++axis)
    results.push_back({fmt::format("moment_{}", "xyz"[axis]), moment[axis]});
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

Results results_of(const ErrorNorms& norms) {
  Results results{{"l2_error", norms.l2}};
  if (norms.exact_l2 > 0) results.push_back({"relative_error", norms.l2 / norms.exact_l2});
  results.push_back({"max_error", norms.largest});
  return results;
}

Results reactions_at(const Model& model, const Arguments& arguments, std::span<const Index> nodes) {
  if (const FiniteElasticity* problem = finite_problem(model)) {
    const Point sum = finite_reaction(model, nodes);
    Results results{{"reaction_x", sum[0]}, {"reaction_y", sum[1]}, {"reaction_z", sum[2]}};
    add_moment(model, arguments, problem->state.residual, nodes, results);
    return results;
  }

  const BoundaryForces forces = boundary_forces(model);
  const SolvedState state = solved_state(model);
  const auto add_sums = [&](Results& results, const std::string& name, const auto& term_at) {
    for (int component = 0; component < state.dofs.component_count(); ++component) {
      double sum = 0;
      for (const Index node : nodes) {
        const Index first = state.dofs.at_node(node);
        if (first != no_index) sum += term_at(first + component);
      }
      results.push_back({name + component_suffix(state.problem, component), sum});
    }
  };

  Array<double> reactions = forces.total;
  std::ranges::transform(reactions, forces.applied, reactions.begin(), std::minus());
  Results results;
  add_sums(results, "reaction", [&](Index dof) { return reactions[dof]; });
  add_moment(model, arguments, reactions, nodes, results);
  if (arguments.has("nodes")) return results;
  const double time = state.time - model.analysis().solution.lag;
  const Array<double> inner =
      assemble(state.dofs, {}, weak_form(state.mesh, state.problem, time).stiffness).load;
  add_sums(results, "load", [&](Index dof) { return forces.applied[dof] + inner[dof]; });
  return results;
}

}  // namespace femish::commands
