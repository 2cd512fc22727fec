#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/update/substitution_options.hpp"

namespace femish::commands {
namespace {

constexpr int most_fields = 99;

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  model.require_nodes();
  const Quantity quantity = source_of(arguments);
  Mesh draft = model.mesh;
  const auto copy = [&](const std::vector<Index>& nodes, const std::vector<Index>& elements) {
    const Mesh source = as_fields(model, quantity);
    substitute_fields(draft, source, substitution_of(arguments, source, most_fields), nodes,
                      elements);
  };
  if (quantity == Quantity::solution) {
    for_each_problem(model, arguments, [&] {
      const int region = model.required_problem().region;
      std::vector<Index> nodes = arguments.has("nodes") ? chosen_nodes(draft, arguments, "nodes")
                                                        : nodes_of_region(draft, region);
      std::erase_if(nodes, [&](Index node) { return !draft.nodes.is_in(node, region); });
      if (nodes.empty())
        session.warn(fmt::format("None of those nodes is in region {}", region + 1));
      copy(nodes, elements_of_region(draft, region));
    });
  } else {
    copy(chosen_nodes(draft, arguments, "nodes"), chosen_elements(draft, arguments, "elements"));
  }
  model.annotate_mesh(std::move(draft));
}

}  // namespace

Command update_field() {
  return {
      .words = "fem update field",
      .summary = "Copy or add the coordinates, the solution or other variables to the field",
      .stage = "UPFIEL",
      .options = substitution_options(regions_option),
      .cmiss_options = "m[ultiply] d[ivide] con[stant] fo[rce] ni[y]=1 iy=1 y z N us[ing]=so[lve]",
      .details =
          "A field variable that is new takes its source's bases and versions. A solution is "
          "copied in its own problem's region.",
      .example = "fem update field from geometry",
      .action = run};
}

}  // namespace femish::commands
