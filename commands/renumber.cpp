#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/whole_mesh.hpp"
#include "mesh/topology/selection.hpp"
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

std::string method_of(const Arguments& arguments) {
  std::vector<std::string> methods = arguments.all("METHOD");
  for (const char* spelling : {"colour", "color"}) {
    if (arguments.has(spelling)) methods.emplace_back(spelling);
  }
  if (methods.size() > 1) {
    throw Error("Only one numbering can apply, not " + joined(methods, " and "))
        .to_fix("choose one");
  }
  return methods.empty() ? "rcm" : methods.front();
}

Grid::Order in_colours(Index colours) {
  if (colours == 3 || colours == 5) return {colours};
  throw Error(fmt::format("There is no numbering in {} colours", colours))
      .to_fix("use colour 3 or colour 5");
}

EnvelopeChange apply(Session& session, const Arguments& arguments, const std::string& method) {
  Model& model = *session.model;
  const auto by = [&](const auto& order) {
    return femish::renumber(model, order, session.warnings());
  };
  if (method == "compact") return compact_numbers(model);
  if (method == "rcm") return by(reverse_cuthill_mckee);
  if (method == "nested_dissection") return by(nested_dissection);
  if (method == "columnwise") return by(Grid::Order{});
  if (method == "rowwise") return by(Grid::Order{.row_wise = true});
  if (method != "cuthill_mckee") return by(in_colours(arguments.integer(method)));
  const Index start = start_of(model, arguments);
  return by([&](const CompressedRowMatrix& couplings) { return cuthill_mckee(couplings, start); });
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.has("region")) require_all_regions(session.model->mesh, arguments);
  const std::string method = method_of(arguments);
  if (arguments.has("start") && method != "cuthill_mckee") {
    throw Error("Only cuthill_mckee takes a start").to_fix("fem renumber cuthill_mckee start N");
  }
  const EnvelopeChange change = apply(session, arguments, method);
  report_envelope(session, change);
  if (method == "rcm" && change.after.profile > change.before.profile) {
    session.print(
        " Note: the numbering had a smaller profile before, as a regular grid's often has\n");
  }
}

}  // namespace

Command renumber() {
  return {.words = "fem renumber",
          .summary = "Number the nodes, or an imported matrix's rows, in a new order",
          .stage = "RENUMBER",
          .own_modes = "_",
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
