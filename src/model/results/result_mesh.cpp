#include "model/results/result_mesh.hpp"

#include <fmt/core.h>

#include "model/results/field_results.hpp"

namespace femish {
namespace {

// It has the versions of one coordinate, which tell a node's elements apart as the dofs do.
void add_variable(Mesh& mesh, const SolvedState& state, std::span<const double> parameters,
                  int width, int component) {
  const Space& space = state.space;
  const int axis = width == mesh.nodes.coordinate_count ? component : 0;
  const bool has_versions = state.problem.bases.empty();
  ElementVariable& interpolation = mesh.elements.fields.emplace_back();
  for (Index element = 0; element < mesh.elements.size(); ++element)
    interpolation.bases.push_back(
        space.stencils()[element].empty() ? no_index : state.problem.basis_in(mesh, element));
  if (has_versions) interpolation.versions = mesh.elements.coordinates[axis].versions;

  NodalVariable& nodal = mesh.nodes.fields.emplace_back();
  for (Index node = 0; node < mesh.nodes.size(); ++node)
    nodal.slot_count = std::max(nodal.slot_count, space.slot_count(node));
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    const int versions = has_versions ? mesh.nodes.coordinates[axis].version_count(node) : 1;
    const std::span<double> slots = nodal.add_node(versions);
    for (int place = 0; place < size_of(slots); ++place) {
      const std::vector<Space::Link> links = space.links(
          node, place % nodal.slot_count, axis, versions > 1 ? place / nodal.slot_count : -1);
      if (!links.empty())
        slots[place] = links[0].ratio * parameters[Offset{links[0].parameter} * width + component];
    }
  }
}

// cm calls a linear problem's displacements "deformed", as it does a finite one's coordinates.
std::string cm_name(const Problem& problem, int variable, bool is_reaction) {
  if (problem.moves_body()) return "deformed";
  if (variable > 0) return fmt::format("nh_{}", variable + 1);
  return problem.is_transient() ? "concentration" : is_reaction ? "flux" : "potential";
}

}  // namespace

ResultMesh field_result_mesh(const Model& model, const ResultChoice& choice) {
  SolvedState state = solved_state(model);
  const Array<double> reactions = choice.is_reaction ? listed_forces(model) : Array<double>();
  if (choice.is_reaction) state.values = reactions;
  FieldResults results = field_results(state, model.analysis().solution.modes);
  if (!choice.has_derived || choice.is_reaction) results.all.resize(results.solution_count);

  ResultMesh made{model.mesh};
  made.mesh.nodes.fields.clear();
  made.mesh.elements.fields.clear();
  for (int place = 0; place < size_of(results.all); ++place) {
    const NodalResult& result = results.all[place];
    const bool is_solution = place < results.solution_count && !state.problem.is_vibration();
    const std::string name =
        is_solution ? cm_name(state.problem, place, choice.is_reaction) : result.name;
    ex::Field& field = made.fields.emplace_back(ex::Field{fmt::format(
        "{}, {}, rectangular cartesian", place == 0 && !choice.name.empty() ? choice.name : name,
        name == "deformed" ? "coordinate" : "field")});
    const int width = size_of(result.components);
    for (int component = 0; component < width; ++component) {
      const std::string& own = result.components[component];
      field.component_names.push_back(
          own == result.name ? name : own.substr(own.size() - (width == 6 ? 2 : 1)));
      field.variables.push_back({Variable::Kind::field, size_of(made.mesh.nodes.fields)});
      add_variable(made.mesh, state, result.parameters(), width, component);
    }
  }
  return made;
}

}  // namespace femish
