#include "commands/list/summaries.hpp"

#include <algorithm>

#include "mesh/element_map.hpp"
#include "model/analysis.hpp"
#include "model/finite/nodal_results.hpp"
#include "shell/session.hpp"

namespace femish::commands {
namespace {

std::string displacement_name(std::size_t axis) { return fmt::format("u{}", "xyz"[axis]); }

}  // namespace

double size_of_elements(const Mesh& mesh, std::span<const Index> elements) {
  const int dimension = mesh.dimension();
  ElementMap map(mesh);
  long double total = 0;  // which keeps twelve digits
  for (const Index element : elements) {
    if (mesh.basis_of(element).dimension == dimension) total += size_of_element(map, element);
  }
  return static_cast<double>(total);
}

std::string mesh_listing(const Mesh& mesh, const MeshSummary& summary) {
  std::string text = listed("nodes", summary.nodes) + listed("elements", summary.elements) +
                     listed("lines", summary.lines) + listed("faces", summary.faces);
  if (mesh.dimension() == 0) return text;
  const int dimension = mesh.regions.front().swept_dimension(mesh.dimension());
  return text + listed(std::array{"length", "area", "volume"}[dimension - 1], summary.size);
}

std::vector<ValueRange> solution_ranges(const Model& model) {
  std::vector<ValueRange> ranges;
  if (model.analysis().finite) {
    for (const auto& [least, greatest] : displacement_ranges(model))
      ranges.push_back({displacement_name(ranges.size()), least, greatest});
    return ranges;
  }
  const std::span<const double> values = model.analysis().solution.values;
  if (model.is_imported()) return {{"u", std::ranges::min(values), std::ranges::max(values)}};

  const Dofs& dofs = model.dofs();
  for (int component = 0; component < dofs.component_count(); ++component) {
    ValueRange range{"u", values[component], values[component]};
    if (component > 0) range.name += std::to_string(component + 1);
    if (model.required_problem().is_elastic()) range.name = displacement_name(component);
    for (Index dof = component; dof < size_of(values); dof += dofs.component_count()) {
      const bool is_inside = values[dof] >= range.least && values[dof] <= range.greatest;
      if (is_inside || !dofs.is_value(dof)) continue;
      range.least = std::min(range.least, values[dof]);
      range.greatest = std::max(range.greatest, values[dof]);
    }
    ranges.push_back(range);
  }
  return ranges;
}

std::string solution_listing(const Model& model, Offset dof_count,
                             const std::vector<ValueRange>& ranges) {
  const Solution& solution = model.analysis().solution;
  std::string text = listed("dofs", dof_count);
  for (const ValueRange& range : ranges) {
    text += listed("min " + range.name, range.least);
    text += listed("max " + range.name, range.greatest);
  }
  text += listed("iterations", solution.iterations) + listed("residual", solution.residual);
  if (solution.steps.taken == 0) return text;
  return text + listed("time", solution.time) + listed("steps", solution.steps.taken) +
         listed("rejected steps", solution.steps.rejected) +
         listed("factorisations", solution.steps.factorisations);
}

}  // namespace femish::commands
