// The `fem evaluate` commands on a mesh in parts. Each rank takes its own elements or nodes, where
// the ghosts around them make recovered quantities the same as on the whole mesh.

#include <cmath>
#include <limits>

#include "commands/edit_steps.hpp"
#include "commands/problem_steps.hpp"
#include "distributed/job.hpp"
#include "distributed/lists.hpp"
#include "mesh/locate.hpp"
#include "model/integrals.hpp"
#include "model/linear_results.hpp"
#include "model/results.hpp"
#include "physics/weak_form.hpp"

namespace femish::distributed {
namespace {

using Results = std::vector<std::pair<std::string, double>>;

// The first goes to the variable that the command names.
void show(const Job& job, Session& session, const Arguments& arguments, const Results& results) {
  if (!job.team.is_first()) return;
  commands::warn_if_stale(session);
  commands::set_named_variable(session, arguments, results[0].second);
  session.list(arguments, [&](const TextSink& sink) {
    for (const auto& [name, value] : results) commands::report(session, sink, name, value);
  });
}

std::vector<Index> own_elements(const Part& part, const Mesh& mesh, const Arguments& arguments) {
  return part.own_elements(arguments.has("elements")
                               ? elements_here(part, mesh, arguments.text("elements"))
                               : first_indices(mesh.elements.size()));
}

// On the one rank whose elements come nearest to the point.
std::optional<ElementPoint> place_of(const Part& part, const Mesh& mesh,
                                     const Arguments& arguments) {
  const std::vector<double> given = arguments.reals("at");
  if (size_of(given) < mesh.nodes.coordinate_count || given.size() > 3) {
    throw Error(fmt::format("A point of this mesh has {} coordinates, not {}",
                            mesh.nodes.coordinate_count, given.size()))
        .to_fix("write: at X,Y[,Z]");
  }
  Point point{};
  std::ranges::copy(given, point.begin());
  const std::vector<Index> elements = own_elements(part, mesh, arguments);
  const std::optional<ElementPoint> found =
      elements.empty() ? std::nullopt : locate(mesh, elements, point);
  double square_miss = std::numeric_limits<double>::infinity();
  if (found) {
    ElementMap map(mesh, point_rule(found->xi));
    map.move_to(found->element);
    const Point miss = map.at(0).position - point;
    square_miss = dot(miss, miss);
  }
  const std::vector<Numbers> misses = part.team().gather({square_miss});
  const auto nearest = std::ranges::min_element(misses);
  if (std::isinf(nearest->front())) {
    throw Error(fmt::format("The point {} is outside the mesh", arguments.text("at")))
        .to_fix("give Cartesian coordinates of a point in the problem's region");
  }
  return nearest - misses.begin() == part.team().rank() ? found : std::nullopt;
}

// `variable` names the quantity too, if there is one of that name.
std::vector<SampledField> wanted_fields(const Model& model, const Arguments& arguments,
                                        Index focus) {
  if (arguments.has("quantity")) return {result_field(model, arguments.text("quantity"), focus)};
  const std::string name = lower_case(arguments.text_or("variable", ""));
  std::vector<SampledField> fields = result_fields(model, focus);
  for (const SampledField& field : fields) {
    if (field.name == name || std::ranges::count(field.components, name) > 0)
      return {result_field(model, name, focus)};
  }
  return fields;
}

double own_integral(const Part& part, const Model& model, const Arguments& arguments) {
  const Mesh& mesh = model.mesh;
  const std::vector<SampledField> fields =
      arguments.has("VALUE") ? result_fields(model) : required_result_fields(model);
  if (!arguments.has("VALUE") && fields[0].width() > 1) arguments.require("VALUE");
  const std::string integrand = arguments.text_or("VALUE", "u");
  if (!arguments.has("faces"))
    return integrate_over_elements(mesh, fields, integrand, 0, own_elements(part, mesh, arguments));
  commands::refuse_options(arguments, "elements", "faces");
  std::vector<ElementSide> faces = faces_here(part, mesh, arguments.text("faces"));
  std::erase_if(faces, [&](ElementSide face) { return !part.owns_element(face.element); });
  return integrate_over_faces(mesh, fields, integrand, 0, faces);
}

}  // namespace

void evaluate_solution(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  required_result_fields(model);
  const std::optional<ElementPoint> place = place_of(*job.part, model.mesh, arguments);
  const ElementPoint where = place.value_or(ElementPoint{});
  ElementMap map(model.mesh, point_rule(where.xi));
  map.move_to(where.element);

  Results results;
  for (const SampledField& field : wanted_fields(model, arguments, where.element)) {
    Numbers values(field.width());
    if (place) field.sample(map, values);
    values = job.team.sum(values);
    const bool is_plane_tensor = model.mesh.nodes.coordinate_count < 3 && field.width() == 6;
    for (int i = 0; i < (is_plane_tensor ? 4 : field.width()); ++i)
      results.emplace_back(field.components[i], values[i]);
  }
  show(job, session, arguments, results);
}

void evaluate_integral(Job& job, Session& session, const Request& request) {
  const Arguments arguments = request.arguments();
  const double integral = job.team.total(own_integral(*job.part, *session.model, arguments));
  show(job, session, arguments, {{"integral", integral}});
}

void evaluate_error(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  const SampledField field = result_field(model, arguments.text_or("quantity", ""));
  const std::vector<Expression> exact = arguments.expressions("VALUE");
  if (size_of(exact) != field.width()) {
    throw Error(fmt::format("{} needs {} formula{}, not {}", field.name, field.width(),
                            field.width() == 1 ? "" : "s", exact.size()))
        .to_fix("give one for each of: " + joined(field.components, ", "));
  }
  const ErrorNorms own =
      error_norms(model.mesh, field, exact, 0, own_elements(*job.part, model.mesh, arguments));
  const Numbers squares = job.team.sum({own.l2 * own.l2, own.exact_l2 * own.exact_l2});
  Results results{{"l2_error", std::sqrt(squares[0])}};
  if (squares[1] > 0) results.emplace_back("relative_error", std::sqrt(squares[0] / squares[1]));
  results.emplace_back("max_error", job.team.greatest({own.largest})[0]);
  show(job, session, arguments, results);
}

void evaluate_reactions(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  const BoundaryForces forces = boundary_forces(model);
  const SolvedState state = solved_state(model);
  const Array<double> inner =
      femish::assemble(state.dofs, {}, weak_form(state.mesh, state.problem, 0).stiffness).load;

  const int count = state.dofs.component_count();
  Numbers sums(Offset{2} * count);  // the reactions, then the loads
  for (const Index node :
       job.part->own_nodes(nodes_here(*job.part, model.mesh, arguments.text_or("nodes", "all")))) {
    for (int component = 0; component < count; ++component) {
      const Index dof = state.dofs.at_node(node) + component;
      sums[component] += forces.total[dof] - forces.applied[dof];
      sums[count + component] += forces.applied[dof] + inner[dof];
    }
  }
  sums = job.team.sum(sums);

  Results results;
  for (int i = 0; i < (arguments.has("nodes") ? count : 2 * count); ++i) {
    const std::string name = i < count ? "reaction" : "load";
    results.emplace_back(
        state.problem.is_elastic() ? fmt::format("{}_{}", name, "xyz"[i % count]) : name, sums[i]);
  }
  show(job, session, arguments, results);
}

}  // namespace femish::distributed
