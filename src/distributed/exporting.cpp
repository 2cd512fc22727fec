// The ranks write one .vtu file between them. It has a single piece, since meshio reads only the
// last of several. A node on a cut is a point for each rank that uses it.

#include "commands/chosen_problems.hpp"
#include "commands/mesh_options.hpp"
#include "distributed/job.hpp"
#include "formats/vtk.hpp"
#include "mesh/topology/selection_by_place.hpp"
#include "model/results/results.hpp"

namespace femish::distributed {
namespace {

VtkAuthors::Tally tally_over(const Team& team, Offset own) {
  const std::vector<Numbers> counts = team.gather({static_cast<double>(own)});
  VtkAuthors::Tally tally;
  for (int rank = 0; rank < team.size(); ++rank) {
    if (rank == team.rank()) tally.before = tally.total;
    tally.total += static_cast<Offset>(counts[rank][0]);
  }
  return tally;
}

// The first rank holds only one other rank's array at a time.
void write_in_turn(const Team& team, const TextSink& sink, const VtkAuthors::Entries& entries) {
  std::string own;
  entries([&](std::string_view more) { own += more; });
  for (int rank = 0; rank < team.size(); ++rank) sink(team.fetch(own, rank));
}

}  // namespace

void export_vtk(Job& job, Session& session, const Request& request) {
  const Model& model = *session.model;
  const Arguments arguments = request.arguments();
  commands::chosen_regions(model.mesh, arguments);
  const std::vector<Index> elements =
      job.part->own_elements(first_indices(model.mesh.elements.size()));
  const VtkSubject subject{model.mesh, ascending(nodes_of(model.mesh, elements)), elements,
                           result_fields(model)};
  const VtkAuthors ranks{.tally = std::bind_front(tally_over, std::cref(job.team)),
                         .write_in_turn = std::bind_front(write_in_turn, std::cref(job.team))};
  const auto write = [&](const TextSink& sink) { write_vtk(sink, subject, ranks); };
  if (!job.team.is_first()) return write([](std::string_view /*nothing*/) {});
  commands::warn_if_stale(session);
  write_file(session.files.for_writing(arguments), write);
}

}  // namespace femish::distributed
