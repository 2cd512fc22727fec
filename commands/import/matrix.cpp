#include "commands/commands.hpp"
#include "commands/named_matrices.hpp"
#include "formats/matrix_market.hpp"

namespace femish::commands {
namespace {

Array<double> as_vector(const CompressedRowMatrix& matrix) {
  if (matrix.column_count != 1) {
    throw Error(fmt::format("GR is one column, but the file has {}", matrix.column_count))
        .to_fix("import it as GK");
  }
  Array<double> vector(matrix.row_count);
  for (Index row = 0; row < matrix.row_count; ++row) vector[row] = matrix.at(row, 0);
  return vector;
}

void run(Session& session, const Arguments& arguments) {
  TextFile file = TextFile::open(session.files.for_reading(arguments));
  CompressedRowMatrix matrix = read_matrix_market(file, session.warnings());
  const bool is_column = matrix.column_count == 1 && matrix.row_count > 1;
  if (arguments.text_or("NAME", is_column ? "GR" : "GK") == "GR") {
    return adopt_and_report(session, std::nullopt, as_vector(matrix));
  }
  adopt_and_report(session, std::move(matrix), std::nullopt);
}

}  // namespace

Command import_matrix() {
  return {.words = "fem import ma[trix]",
          .summary = "Read a matrix or its load from a Matrix Market file",
          .stage = "IMMATR",
          .file = data_file("mtx"),
          .options = {{"NAME", Takes::choice, "GK|GR",
                       "what the file holds; GR by default if it is one column"},
                      region_option,
                      class_option},
          .details =
              "A matrix of the problem's own order replaces its GK. Any other stands alone, to be "
              "renumbered, listed and solved, until the problem is next changed or assembled.",
          .example = "fem import matrix;stiffness",
          .action = run};
}

}  // namespace femish::commands
