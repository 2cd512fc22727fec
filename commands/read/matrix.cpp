#include <algorithm>

#include "commands/commands.hpp"
#include "commands/named_matrices.hpp"
#include "formats/ip/matrix_file.hpp"

namespace femish::commands {
namespace {

// The item of that name, or null. The others are reported.
template <class Named>
const Named* chosen(Session& session, const std::vector<Named>& items, std::string_view name) {
  const Named* found = nullptr;
  for (const Named& item : items) {
    if (found == nullptr && same_ignoring_case(item.name, name)) {
      found = &item;
    } else {
      session.warn(fmt::format("{} is in the file, but is not read", excerpt(item.name)));
    }
  }
  return found;
}

void run(Session& session, const Arguments& arguments) {
  TextFile file = TextFile::open(session.files.for_reading(arguments));
  const MatrixFile contents = read_matrix_file(file, session.warnings());
  const auto has = [](const auto& items, std::string_view name) {
    return std::any_of(items.begin(), items.end(),
                       [&](const auto& item) { return same_ignoring_case(item.name, name); });
  };
  const bool is_reduced = !has(contents.matrices, "GK") && !has(contents.vectors, "GR");
  const auto* matrix = chosen(session, contents.matrices, is_reduced ? "GKK" : "GK");
  const auto* load = chosen(session, contents.vectors, is_reduced ? "GRR" : "GR");
  if (matrix == nullptr && load == nullptr) {
    throw Error(fmt::format("{} holds none of GK, GR, GKK and GRR", file.name()))
        .to_fix("write it with: fem write matrix;NAME matrices GK,GR");
  }
  adopt_and_report(session, matrix != nullptr ? std::optional(*matrix->entries) : std::nullopt,
                   load != nullptr ? std::optional(load->values) : std::nullopt);
}

}  // namespace

Command read_matrix() {
  return {
      .words = "fem read matrix",
      .summary = "Read a matrix and its load in CMISS's format",
      .stage = "REMATR",
      .file = data_file("ipmatr"),
      .options = {region_option, class_option},
      .cmiss_options = "bi[nary] us[ing]",
      .details = "It takes GK and GR, or failing those GKK and GRR, as fem import matrix would.",
      .example = "fem read matrix;plate",
      .action = run};
}

}  // namespace femish::commands
