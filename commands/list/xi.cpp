#include <fmt/format.h>

#include "commands/commands.hpp"
#include "commands/data_options.hpp"

namespace femish::commands {
namespace {

std::string described(const Mesh& mesh, const Site& site) {
  if (!site.exists()) return "unprojected";
  return fmt::format(
      "element {}{} xi {:.12g}", mesh.elements.numbers[site.element],
      site.side == Domain::whole ? "" : fmt::format(" side {}", site.side + 1),
      fmt::join(std::span(site.xi).first(mesh.basis_of(site.element).dimension), ","));
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const Fitting& fitting = *session.model->fitting;
  if (arguments.has("nodes")) {
    refuse_options(arguments, "data", "nodes");
    fitting.require_node_sites();
    return session.list(arguments, [&](const TextSink& sink) {
      for (const auto& [node, site] : fitting.node_sites)
        sink(listed(fmt::format("node {}", mesh.nodes.numbers[node]), described(mesh, site)));
    });
  }
  fitting.require_sites();
  const std::vector<Index> points = chosen_points(fitting.data, arguments, "data");
  session.list(arguments, [&](const TextSink& sink) {
    for (const Index point : points)
      sink(listed(fmt::format("point {}", point + 1), described(mesh, fitting.sites[point])));
  });
}

}  // namespace

Command list_xi() {
  return {
      .words = "fem list xi",
      .summary = "List the element and xi of each data point",
      .stage = "LIXI",
      .file = listing_file("opxi"),
      .options = {points_option, {"n[odes]", Takes::nothing, "", "those of located nodes instead"}},
      .example = "fem list xi data 1..10",
      .action = run};
}

}  // namespace femish::commands
