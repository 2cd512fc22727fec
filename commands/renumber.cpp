#include <algorithm>
#include <cmath>

#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/whole_mesh.hpp"
#include "mesh/scale_factors.hpp"
#include "mesh/selection.hpp"
#include "model/analysis.hpp"
#include "model/renumbering.hpp"

namespace femish::commands {
namespace {

Index start_of(const Model& model, const Arguments& arguments) {
  if (!arguments.has("start")) return 0;
  const std::string number = std::to_string(arguments.integer("start"));
  return (model.is_imported() ? select_rows(model.analysis().equations.order(), number)
                              : select_nodes(model.mesh, number))
      .front();
}

EnvelopeChange apply(Model& model, const Arguments& arguments, const std::string& method) {
  if (method == "colour") {
    const Index colours = arguments.integer(arguments.has("color") ? "color" : "colour");
    if (colours != 3 && colours != 5) {
      throw Error(fmt::format("There is no numbering in {} colours", colours))
          .to_fix("use colour 3 or colour 5");
    }
    return femish::renumber(model, Grid::Order{colours});
  }
  if (method == "columnwise") return femish::renumber(model, Grid::Order{});
  if (method == "rowwise") return femish::renumber(model, Grid::Order{.row_wise = true});
  if (method == "compact") return compact_numbers(model);
  if (method == "nested_dissection") return femish::renumber(model, nested_dissection);
  if (method == "rcm") return femish::renumber(model, reverse_cuthill_mckee);
  return femish::renumber(
      model, [start = start_of(model, arguments)](const CompressedRowMatrix& couplings) {
        return cuthill_mckee(couplings, start);
      });
}

// Where lines branch, mean scale factors depend on the lines' numbers, and so on the nodes'.
std::vector<double> mean_scale_factors(const Mesh& mesh) {
  const auto takes_means = [](const Basis& basis) {
    return basis.scaling >= Scaling::arithmetic_mean;
  };
  if (std::none_of(mesh.bases.begin(), mesh.bases.end(), takes_means)) return {};
  Mesh fresh = mesh;
  update_scale_factors(fresh);
  std::vector<double> all;
  for (const Lists<double>& factors : fresh.elements.scale_factors)
    all.insert(all.end(), factors.items.begin(), factors.items.end());
  return all;
}

void warn_of_lines(Session& session, bool had_mapping, const std::vector<double>& factors_before) {
  const Mesh& mesh = session.model->mesh;
  const auto is_close = [](double a, double b) { return std::abs(a - b) <= 1e-8 * std::abs(a); };
  if (had_mapping && mesh.mapped_lines.empty()) {
    session.warn("The lines have new numbers, so their mapping is dropped");
  } else if (!std::ranges::equal(factors_before, mean_scale_factors(mesh), is_close)) {
    session.warn(
        "The mean scale factors would differ under the new numbering\n"
        "The shape is kept, but calculating them again, or reading the mesh back, will change it.");
  }
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.has("region")) require_all_regions(session.model->mesh, arguments);
  std::vector<std::string> methods = arguments.all("METHOD");
  if (arguments.has("colour") || arguments.has("color")) methods.emplace_back("colour");
  if (methods.empty()) methods.emplace_back("rcm");
  if (methods.size() > 1) {
    throw Error("Only one numbering can apply, not " + joined(methods, " and "))
        .to_fix("choose one");
  }
  if (arguments.has("start") && methods.front() != "cuthill_mckee") {
    throw Error("Only cuthill_mckee takes a start").to_fix("fem renumber cuthill_mckee start N");
  }
  const bool had_mapping = !session.model->mesh.mapped_lines.empty();
  const std::vector<double> factors = mean_scale_factors(session.model->mesh);
  const EnvelopeChange change = apply(*session.model, arguments, methods.front());
  report_envelope(session, change);
  warn_of_lines(session, had_mapping, factors);
  if (methods.front() == "rcm" && change.after.profile > change.before.profile) {
    session.print(
        " Note: the numbering had a smaller profile before, as a regular grid's often has\n");
  }
}

}  // namespace

Command renumber() {
  return {.words = "fem renumber",
          .summary = "Number the nodes, or an imported matrix's rows, in a new order",
          .stage = "RENUMBER",
          .options =
              {
                  {.keyword = "METHOD",
                   .takes = Takes::choice,
                   .values =
                       "rc[m]|cu[thill_mckee]|ne[sted_dissection]|colu[mnwise]|ro[wwise]|com[pact]",
                   .help = "rcm, reverse Cuthill-McKee, is the default; compact only closes the "
                           "gaps in node and element numbers",
                   .repeats = true},
                  {"s[tart]", Takes::integer, "N",
                   "the node that cuthill_mckee puts first; the lowest by default"},
                  {"colo[ur]", Takes::integer, "3|5",
                   "column-wise, taking the lines in so many colours"},
                  {"color", Takes::integer, "3|5", "the same"},
                  all_regions_option,
              },
          .details =
              "Groups, conditions and the solution follow their nodes. columnwise, rowwise and "
              "colour need a 2-D rectangular grid, which may be curved or have holes.",
          .example = "fem renumber rcm",
          .action = run};
}

}  // namespace femish::commands
