#include "commands/commands.hpp"
#include "formats/mesh_listing.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const std::vector<Basis>& bases = session.model->mesh.bases;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("bases", bases.size()));
    for (Index basis = 0; basis < size_of(bases); ++basis) {
      sink(" \n");
      list_basis(sink, bases[basis], basis);
    }
  });
}

}  // namespace

Command list_bases() {
  return {.words = "fem list bases",
          .summary = "Show each basis's functions, Gauss points and scale factor option",
          .stage = "LIBASE",
          .file = listing_file("opbase"),
          .example = "fem list bases",
          .action = run};
}

}  // namespace femish::commands
