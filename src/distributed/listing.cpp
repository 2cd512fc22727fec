// Listings that are put together from every rank's part.

#include <sys/resource.h>

#include "commands/chosen_problems.hpp"
#include "commands/list/summaries.hpp"
#include "commands/whole_mesh.hpp"
#include "distributed/job.hpp"
#include "mesh/topology/faces.hpp"
#include "mesh/topology/lines.hpp"

namespace femish::distributed {
namespace {

void show(const Job& job, Session& session, const Request& request, const std::string& text) {
  if (job.team.is_first())
    session.list(request.arguments(), [&](const TextSink& sink) { sink(text); });
}

template <class Test>
Offset count_all(const Team& team, Index count, Test is_own) {
  double own = 0;
  for (Index item = 0; item < count; ++item) own += is_own(item) ? 1 : 0;
  return static_cast<Offset>(team.total(own));
}

Offset count_lines(const Part& part, const Mesh& mesh) {
  const Lines lines(mesh);
  return count_all(part.team(), lines.size(),
                   [&](Index line) { return part.owns_node(lines[line].start); });
}

Offset count_faces(const Part& part, const Mesh& mesh) {
  const Faces faces(mesh);
  return count_all(part.team(), faces.size(),
                   [&](Index face) { return part.owns_element(faces[face].first.element); });
}

}  // namespace

void list_ranks(Job& job, Session& session, const Request& request) {
  const Mesh& mesh = session.model->mesh;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const std::vector<Numbers> ranks =
      job.team.gather({1.0 * mesh.nodes.size(), 1.0 * mesh.elements.size(), 1.0 * job.row_count,
                       static_cast<double>(usage.ru_maxrss >> 10)});
  std::string text = listed("ranks", ranks.size());
  for (int rank = 0; rank < size_of(ranks); ++rank) {
    text += listed("rank", rank);
    auto value = ranks[rank].begin();
    for (const char* name : {"  nodes held", "  elements held", "  rows", "  peak MiB"})
      text += listed(name, *value++);
  }
  show(job, session, request, text);
}

void list_mesh(Job& job, Session& session, const Request& request) {
  const Mesh& mesh = session.model->mesh;
  const Part& part = *job.part;
  commands::require_all_regions(mesh, request.arguments());
  const std::vector<Index> elements = part.own_elements(first_indices(mesh.elements.size()));
  const auto is_own = [&](Index node) { return part.owns_node(node); };
  const commands::MeshSummary summary{
      .nodes = count_all(job.team, mesh.nodes.size(), is_own),
      .elements = static_cast<Offset>(job.team.total(size_of(elements))),
      .lines = count_lines(part, mesh),
      .faces = count_faces(part, mesh),
      .size = job.team.total(commands::size_of_elements(mesh, elements))};
  show(job, session, request, commands::mesh_listing(mesh, summary));
}

void list_solution(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  model.require_solution();
  if (job.team.is_first()) commands::warn_if_stale(session);
  std::vector<ValueRange> ranges = results_of(model).ranges(model);
  for (ValueRange& range : ranges) {
    range.least = -job.team.greatest({-range.least})[0];
    range.greatest = job.team.greatest({range.greatest})[0];
  }
  const Space& space = model.space();
  const auto is_own = [&](Index dof) { return job.part->owns_node(space.node_of(dof)); };
  show(job, session, request,
       commands::solution_listing(model, count_all(job.team, space.size(), is_own), ranges));
}

}  // namespace femish::distributed
