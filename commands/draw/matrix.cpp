#include "commands/commands.hpp"
#include "commands/draw/picture_options.hpp"
#include "commands/named_matrices.hpp"
#include "formats/pictures/matrix_picture.hpp"
#include "model/stripes.hpp"

namespace femish::commands {
namespace {

// Those that `fem list stripes` describes.
StripeStructure stripes_of(const Model& model, const CompressedRowMatrix& matrix) {
  const std::optional<GridStripes> grid = grid_stripes(model, matrix);
  return grid ? constructive_stripes(matrix, grid->identities, grid->offsets)
              : greedy_stripes(matrix);
}

void run(Session& session, const Arguments& arguments) {
  Page page = chosen_page(arguments, "");
  const std::vector<NamedMatrix> named = named_matrices(session, arguments);
  if (named.size() != 1 || !named.front().matrix)
    throw Error("A picture shows one matrix").to_fix("name just one, such as GK or GKK");
  if (!arguments.has("title")) page.title = "Matrix " + named.front().name;

  const CompressedRowMatrix& matrix = *named.front().matrix;
  std::optional<StripeStructure> stripes;
  if (!arguments.has("plain") && matrix.row_count == matrix.column_count)
    stripes = stripes_of(*session.model, matrix);
  write_picture(session, arguments, page, [&](const TextSink& sink) {
    femish::draw_matrix(sink, page, matrix, stripes ? &*stripes : nullptr);
  });
}

}  // namespace

Command draw_matrix() {
  return {.words = "fem draw matr[ix]",
          .summary = "Draw a matrix's pattern, a colour to a stripe, to a PNG or SVG file",
          .stage = "DRMATR",
          .file = data_file("png"),
          .options = with_page_options({
              {"p[lain]", Takes::nothing, "", "in one colour"},
              region_option,
              class_option,
              {"NAMES", Takes::word, "GK|GKK|CONDENSED",
               "any matrix that can be listed; GK by default"},
          }),
          .details = "A name that ends in .svg gives an SVG file.",
          .example = "fem draw matrix;pattern.svg GKK",
          .action = run};
}

}  // namespace femish::commands
