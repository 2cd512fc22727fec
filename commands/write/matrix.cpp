#include "commands/commands.hpp"
#include "commands/named_matrices.hpp"
#include "formats/ip/matrix_file.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  MatrixFile contents;
  for (NamedMatrix& named : named_matrices(session, arguments)) {
    if (named.matrix) {
      contents.matrices.push_back({named.name, named.matrix, named.storage == Storage::row_column});
    } else {
      contents.vectors.push_back({named.name, std::move(named.vector)});
    }
  }
  write_file(session.files.for_writing(arguments), [&](const TextSink& sink) {
    sink(ip_header(matrix_format, session.model->heading));
    write_matrix_file(sink, contents, arguments.has("sparsity"));
  });
}

}  // namespace

Command write_matrix() {
  return {.words = "fem write matrix",
          .summary = "Write matrices and vectors in CMISS's format",
          .stage = "WRMATR",
          .file = data_file("ipmatr"),
          .options =
              {
                  matrices_option,
                  {"sp[arsity]", Takes::nothing, "", "the pattern alone"},
                  region_option,
                  class_option,
                  names_option,
              },
          .cmiss_options = "ar[ray] bi[nary] us[ing]",
          .example = "fem write matrix;plate matrices GK,GR",
          .action = run};
}

}  // namespace femish::commands
