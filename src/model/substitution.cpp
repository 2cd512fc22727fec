#include "model/substitution.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/marks.hpp"
#include "mesh/regions.hpp"
#include "mesh/variable_copy.hpp"
#include "model/analysis.hpp"
#include "model/finite/finite_elasticity.hpp"
#include "model/result_mesh.hpp"
#include "physics/problem.hpp"

namespace femish {
namespace {

constexpr Variable field_variable(int component) { return {Variable::Kind::field, component}; }

// Versions that the source lacks take its last.
std::optional<double> slot_of(const NodalVariable& source, Index node, int version, int slot) {
  const int count = source.version_count(node);
  if (count == 0 || slot >= source.slot_count) return std::nullopt;
  return source.slot(node, std::min(version, count - 1), slot);
}

void substitute_linear(Model& model, const Mesh& source, const Substitution& substitution,
                       std::span<const Index> nodes) {
  const Dofs& dofs = model.dofs();
  const int width = dofs.component_count();
  Solution& solution = model.analysis().solution;
  Array<double> old = solution.values;
  old.resize(dofs.size());
  Solution draft{ReservedArray<double>(old.begin(), old.end()), "none"};
  draft.time = solution.time;
  for (std::size_t pair = 0; pair < substitution.targets.size(); ++pair) {
    const int component = substitution.targets[pair];
    const int axis = width == model.mesh.nodes.coordinate_count ? component : 0;
    const NodalVariable& nodal = source.nodes.fields[substitution.sources[pair]];
    for (const Index node : nodes) {
      for (int slot = 0; slot < dofs.slot_count(node); ++slot) {
        for (const Dofs::Link& link : dofs.links(node, slot, axis, -1)) {
          const std::optional<double> given = slot_of(nodal, node, link.versions[axis], slot);
          const Index dof = link.parameter * width + component;
          if (given)
            draft.values[dof] =
                (substitution.adds ? old[dof] : 0) + substitution.sign * *given / link.ratio;
        }
      }
    }
  }
  solution = std::move(draft);
}

void substitute_finite(Model& model, const Mesh& source, const Substitution& substitution,
                       std::span<const Index> nodes) {
  FiniteElasticity draft = *finite_problem(model);
  draft.state = draft.present_state(model.mesh);
  draft.state.residual.clear();
  const std::vector<double> old = draft.state.values;
  const std::vector<bool> is_chosen = marked(nodes, model.mesh.nodes.size());
  draft.layout->for_each_nodal(3, [&](const NodalParameter& parameter, Index dof) {
    for (std::size_t pair = 0; pair < substitution.targets.size(); ++pair) {
      if (substitution.targets[pair] != parameter.axis || !is_chosen[parameter.node]) continue;
      const std::optional<double> given =
          slot_of(source.nodes.fields[substitution.sources[pair]], parameter.node,
                  parameter.version, parameter.slot);
      if (given)
        draft.state.values[dof] = (substitution.adds ? old[dof] : 0) + substitution.sign * *given;
    }
  });
  commit(model, std::move(draft));
}

}  // namespace

Mesh with_geometry_as_fields(Mesh mesh) {
  mesh.nodes.fields.clear();
  mesh.elements.fields.clear();
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    copy_variable(mesh, Variable::coordinate(axis), field_variable(axis),
                  first_indices(mesh.nodes.size()), first_indices(mesh.elements.size()));
  }
  return mesh;
}

Mesh as_fields(const Model& model, Quantity quantity) {
  if (quantity == Quantity::geometry) return with_geometry_as_fields(model.mesh);
  if (quantity == Quantity::solution) {
    return finite_problem(model) != nullptr ? with_geometry_as_fields(deformed_mesh(model))
                                            : result_mesh(model, {}).mesh;
  }
  Mesh mesh = model.mesh;
  if (quantity == Quantity::fibre) {
    mesh.nodes.fields = mesh.nodes.fibres;
    mesh.elements.fields = mesh.elements.fibres;
  }
  return mesh;
}

// Each source joins the draft for a moment, as a last field variable.
void substitute_fields(Mesh& draft, const Mesh& source, const Substitution& substitution,
                       std::span<const Index> nodes, std::span<const Index> elements) {
  for (std::size_t pair = 0; pair < substitution.targets.size(); ++pair) {
    const Variable target = field_variable(substitution.targets[pair]);
    const Variable given = field_variable(substitution.sources[pair]);
    if (target.component > size_of(draft.nodes.fields)) {
      throw Error(fmt::format("Field variable {} cannot be made before variable {}",
                              target.component + 1, draft.nodes.fields.size() + 1))
          .to_fix("number new variables in order");
    }
    const Variable guest =
        field_variable(std::max(size_of(draft.nodes.fields), target.component + 1));
    draft.nodes[guest] = source.nodes[given];
    draft.elements[guest] = source.elements.has(given) ? source.elements[given] : ElementVariable();
    for (double& slot : draft.nodes[guest].slots) slot *= substitution.sign;
    copy_variable(draft, guest, target, nodes, elements, substitution.adds);
    draft.nodes.fields.resize(guest.component);
    draft.elements.fields.resize(guest.component);
  }
}

int solution_component_count(const Model& model) {
  return finite_problem(model) != nullptr ? 3 : model.dofs().component_count();
}

void substitute_solution(Model& model, const Mesh& source, const Substitution& substitution,
                         std::span<const Index> nodes) {
  (finite_problem(model) != nullptr ? substitute_finite : substitute_linear)(model, source,
                                                                             substitution, nodes);
}

Mesh displaced_mesh(const Model& model) {
  if (finite_problem(model) != nullptr) return deformed_mesh(model);
  const Problem& problem = model.required_problem();
  if (!problem.is_elastic()) {
    throw Error(fmt::format("A {} problem does not deform the mesh", name_of(problem.equation)))
        .to_fix("leave out deformed, or choose the class of an elastic problem");
  }
  Mesh mesh = as_fields(model, Quantity::solution);
  for (int axis = 0; axis < model.dofs().component_count(); ++axis) {
    for (const Index element : elements_of_region(mesh, problem.region)) {
      const Index basis = mesh.elements.basis_for(Variable::coordinate(axis), element);
      const Index own = mesh.elements.basis_for(field_variable(axis), element);
      if (mesh.system_of(element).is_cartesian() && (own == basis || own == no_index)) continue;
      throw not_implemented(
          "Displacing a curvilinear mesh, or one whose solution has another basis");
    }
    copy_variable(mesh, field_variable(axis), Variable::coordinate(axis),
                  nodes_of_region(mesh, problem.region), {}, true);
  }
  mesh.nodes.fields = model.mesh.nodes.fields;
  mesh.elements.fields = model.mesh.elements.fields;
  return mesh;
}

}  // namespace femish
