#include "commands/commands.hpp"
#include "commands/named_matrices.hpp"
#include "formats/matrix_listing.hpp"
#include "formats/pictures/matrix_picture.hpp"
#include "mesh/topology/selection.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

void write_matrix(const TextSink& sink, const Arguments& arguments, const NamedMatrix& named,
                  int region) {
  const CompressedRowMatrix& matrix = *named.matrix;
  const std::vector<Index> rows = select_rows(matrix.row_count, arguments.text_or("rows", "all"));
  const MatrixText text(sink, matrix, named.storage == Storage::row_column, rows);
  sink(fmt::format(" \n Matrix {:11}:{}\n", named.name,
                   named.name == "GKK" ? fmt::format(" Region {:2}", region + 1) : ""));
  text.write_size();
  if (named.storage == Storage::stripes) {
    text.write_summary(to_stripes(matrix));
  } else {
    text.write_summary();
  }
  if (arguments.has("sketch")) sketch_matrix(sink, matrix);
  if (arguments.has("sparsity_pattern")) {
    sink(" \n");
    text.write_indices(8);
  }
  if (arguments.has("values")) {
    sink(" \n");
    text.write_values(listed_values);
  }
}

void run(Session& session, const Arguments& arguments) {
  const std::vector<NamedMatrix> matrices = named_matrices(session, arguments);
  const Analysis& analysis = session.model->analysis();
  session.list(arguments, [&](const TextSink& sink) {
    sink(fmt::format(" Problem class nx={}\n", analysis.problem_class));
    for (const NamedMatrix& named : matrices) {
      if (named.matrix) {
        write_matrix(sink, arguments, named, analysis.problem ? analysis.problem->region : 0);
      } else {
        sink(fmt::format(" \n Vector {} :\n", named.name));
        write_vector(sink, named.vector, listed_values);
      }
    }
  });
}

}  // namespace

Command list_matrix() {
  return {
      .words = "fem list matrix",
      .summary = "Show a matrix's storage, pattern and values",
      .stage = "LIMATR",
      .file = listing_file("opmatr"),
      .options =
          {
              matrices_option,
              {"sp[arsity_pattern]", Takes::nothing, "", "the indices ISR and ISC, counted from 1"},
              {"va[lues]", Takes::nothing, "", "the values"},
              {"ro[ws]", Takes::integers, "LIST|all", "which rows of these"},
              {"sk[etch]", Takes::nothing, "", "the pattern, drawn in block characters"},
              region_option,
              class_option,
              names_option,
          },
      .cmiss_options = "us[ing]=so[lve]",
      .example = "fem list matrix sparsity_pattern values rows 1..3",
      .action = run};
}

}  // namespace femish::commands
