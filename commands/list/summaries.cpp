#include "commands/list/summaries.hpp"

#include <algorithm>

#include "mesh/geometry/element_map.hpp"
#include "model/analysis.hpp"
#include "shell/session.hpp"

namespace femish::commands {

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

std::string solution_listing(const Model& model, Offset dof_count,
                             const std::vector<ValueRange>& ranges) {
  const Solution& solution = model.analysis().solution;
  std::string text = listed("dofs", dof_count);
  for (const ValueRange& range : ranges) {
    text += listed("min " + range.name, range.least);
    text += listed("max " + range.name, range.greatest);
  }
  text += listed("iterations", solution.record.iterations) +
          listed("residual", solution.record.residual);
  if (solution.steps.taken == 0) return text;
  return text + listed("time", solution.time) + listed("steps", solution.steps.taken) +
         listed("rejected steps", solution.steps.rejected) +
         listed("factorisations", solution.steps.factorisations);
}

}  // namespace femish::commands
