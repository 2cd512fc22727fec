#include "commands/named_matrices.hpp"

#include <algorithm>

#include "fem/solving/condensation.hpp"
#include "model/analysis.hpp"
#include "model/equations.hpp"

namespace femish::commands {
namespace {

NamedMatrix stored(std::string name, const StoredMatrix& matrix) {
  // A copy, since forming the next name may store the matrix afresh.
  return {std::move(name), std::make_shared<CompressedRowMatrix>(*matrix.compressed_rows()),
          matrix.storage()};
}

NamedMatrix vector(std::string name, Array<double> values, std::string_view remedy = "") {
  if (values.empty() && !remedy.empty())
    throw Error(fmt::format("There is no {}", name)).to_fix(std::string(remedy));
  return {.name = std::move(name), .vector = std::move(values)};
}

NamedMatrix condensed(Session& session, const std::string& name) {
  Model& model = *session.model;
  const Analysis& analysis = model.analysis();
  if (analysis.settings.substructure.empty()) {
    throw Error("There is no substructure to condense onto")
        .to_fix("first: fem define solve;c substructure nodes LIST");
  }
  const Constraints constraints = stored_constraints(model);
  form_reduced_equations(model, constraints, session.warnings());
  const Condensation condensation(*analysis.equations.reduced_stiffness.compressed_rows(),
                                  analysis.settings, constraints, steady_traits(model).on);
  if (name == "CONDENSED")
    return {name, std::make_shared<CompressedRowMatrix>(condensation.matrix())};
  const std::vector<double> load = condensation.load(analysis.equations.reduced_load);
  return vector(name, {load.begin(), load.end()});
}

NamedMatrix named(Session& session, const std::string& name) {
  Model& model = *session.model;
  const Equations& equations = model.analysis().equations;
  if (name == "GK" || name == "GR") {
    form_equations(model, session.warnings());
    return name == "GK" ? stored(name, equations.stiffness)
                        : vector(name, equations.load, "first: fem import matrix;NAME GR");
  }
  if (name == "GKK" || name == "GRR") {
    form_reduced_equations(model, stored_constraints(model), session.warnings());
    return name == "GKK" ? stored(name, equations.reduced_stiffness)
                         : vector(name, equations.reduced_load);
  }
  if (name == "CONDENSED" || name == "CONDENSED_LOAD") return condensed(session, name);
  if (name == "GM" && !model.is_imported()) {
    const BlockMatrix mass =
        mass_matrix(System(model.discretisation()), model.analysis().settings.lumps_mass);
    return {name, std::make_shared<CompressedRowMatrix>(to_compressed_rows(mass))};
  }
  if (name == "YP") return vector(name, model.analysis().solution.values, "first: fem solve");
  if (name == "NUMBERING") {
    Array<double> rows;
    for (const Index row : equations.rows_in_file) rows.push_back(row + 1);
    return vector(name, std::move(rows), "first: fem import matrix;NAME");
  }
  throw Error(is_among(name, "GM GMM GD GQ") ? fmt::format("This problem has no matrix {}", name)
                                             : fmt::format("Matrix {} is unknown", excerpt(name)))
      .to_fix("use one of: " + joined(full_words(keywords_in(names_option.values)), ", "));
}

}  // namespace

std::vector<NamedMatrix> named_matrices(Session& session, const Arguments& arguments) {
  std::string names = arguments.text_or("matrices", "") + "," + arguments.text_or("NAMES", "");
  std::transform(names.begin(), names.end(), names.begin(), to_upper);
  if (split(names, ", ").empty()) names = "GK";
  std::vector<NamedMatrix> matrices;
  for (const std::string_view name : split(names, ", "))
    matrices.push_back(named(session, std::string(name)));
  return matrices;
}

void adopt_and_report(Session& session, std::optional<CompressedRowMatrix> matrix,
                      std::optional<Array<double>> load) {
  const std::string_view what = !matrix ? "GR" : load ? "GK and GR" : "GK";
  adopt_equations(*session.model, std::move(matrix), std::move(load), session.warnings());
  session.print(" Read {}: {} rows, {}\n", what, session.model->analysis().equations.order(),
                session.model->is_imported() ? "standing alone" : "in place of the problem's own");
}

}  // namespace femish::commands
