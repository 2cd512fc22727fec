#include "commands/commands.hpp"
#include "commands/named_matrices.hpp"
#include "formats/matrix_market.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const std::vector<NamedMatrix> matrices = named_matrices(session, arguments);
  if (matrices.size() != 1)
    throw Error("A Matrix Market file holds one matrix").to_fix("export each in turn");
  const NamedMatrix& named = matrices.front();
  write_file(session.files.for_writing(arguments), [&](const TextSink& sink) {
    if (named.matrix) return write_matrix_market(sink, *named.matrix);
    write_matrix_market(sink, named.vector);
  });
}

}  // namespace

Command export_matrix() {
  return {.words = "fem export m[atrix]",
          .summary = "Write a matrix or vector in Matrix Market format",
          .stage = "EXMATR",
          .file = data_file("mtx"),
          .options = {region_option, class_option, names_option},
          .example = "fem export matrix;stiffness GK",
          .action = run};
}

}  // namespace femish::commands
