// The `fem evaluate` commands on a mesh in parts. Each rank takes its own elements or nodes, where
// the ghosts around them make recovered quantities the same as on the whole mesh.

#include <algorithm>
#include <cmath>
#include <limits>

#include "commands/evaluate/evaluations.hpp"
#include "commands/option_checks.hpp"
#include "distributed/job.hpp"
#include "distributed/lists.hpp"
#include "model/results/results.hpp"

namespace femish::distributed {
namespace {

using commands::Results;

void show_sums(const Job& job, Session& session, const Arguments& arguments, Results terms) {
  Numbers values;
  for (const commands::Result& term : terms) values.push_back(term.value);
  values = job.team.sum(std::move(values));
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i].value = values[i];
  if (job.team.is_first()) commands::show_results(session, arguments, terms);
}

std::vector<Index> own_elements(const Part& part, const Mesh& mesh, const Arguments& arguments) {
  return part.own_elements(arguments.has("elements")
                               ? elements_here(part, mesh, arguments.text("elements"))
                               : first_indices(mesh.elements.size()));
}

std::vector<ElementSide> own_faces(const Part& part, const Mesh& mesh, const Arguments& arguments) {
  commands::refuse_options(arguments, "elements", "faces");
  std::vector<ElementSide> faces = faces_here(part, mesh, arguments.text("faces"));
  std::erase_if(faces, [&](ElementSide face) { return !part.owns_element(face.element); });
  return faces;
}

// On the one rank whose elements come nearest to the point.
std::optional<ElementPoint> place_of(const Part& part, const Mesh& mesh,
                                     const Arguments& arguments) {
  const Point point = commands::wanted_point(mesh, arguments);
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
  if (std::isinf(nearest->front())) throw commands::outside_mesh(arguments);
  return nearest - misses.begin() == part.team().rank() ? found : std::nullopt;
}

}  // namespace

void evaluate_solution(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  required_result_fields(model);
  const std::optional<ElementPoint> place = place_of(*job.part, model.mesh, arguments);
  const Warn warn = job.team.is_first() ? session.warnings() : [](const std::string& /*text*/) {};
  // The other ranks sample anywhere, for the names alone.
  Results results = commands::results_at(model, arguments, place.value_or(ElementPoint{}), warn);
  for (commands::Result& result : results) result.value = place ? result.value : 0;
  show_sums(job, session, arguments, std::move(results));
}

void evaluate_integral(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  const auto over = [&](const auto& members) {
    return commands::integral_over(model, arguments, members);
  };
  const double own = arguments.has("faces") ? over(own_faces(*job.part, model.mesh, arguments))
                                            : over(own_elements(*job.part, model.mesh, arguments));
  show_sums(job, session, arguments, {{"integral", own}});
}

void evaluate_error(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  const ErrorNorms own =
      commands::error_over(model, arguments, own_elements(*job.part, model.mesh, arguments));
  const ErrorNorms norms{.l2 = std::sqrt(job.team.total(own.l2 * own.l2)),
                         .exact_l2 = std::sqrt(job.team.total(own.exact_l2 * own.exact_l2)),
                         .largest = job.team.greatest({own.largest})[0]};
  if (job.team.is_first())
    commands::show_results(session, arguments, commands::error_results(norms));
}

void evaluate_reactions(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  const std::vector<Index> nodes =
      job.part->own_nodes(nodes_here(*job.part, model.mesh, arguments.text_or("nodes", "all")));
  show_sums(job, session, arguments, commands::reactions_at(model, arguments, nodes));
}

}  // namespace femish::distributed
