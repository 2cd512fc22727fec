#include <fmt/core.h>

#include <algorithm>

#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/bases.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"
#include "model/finite_elasticity/result_fields.hpp"
#include "model/results/moments.hpp"
#include "model/results/result_reader.hpp"
#include "physics/finite_elasticity/point_state.hpp"

namespace femish {
namespace {

const FiniteElasticity& solved_problem(const Model& model) {
  model.require_solution();
  return *finite_problem(model);
}

const std::vector<double>& residual_of(const Model& model) {
  const std::vector<double>& residual = solved_problem(model).state.residual;
  if (!residual.empty()) return residual;
  throw Error("There are no reactions until a solve").to_fix("first: fem solve increment 0");
}

std::vector<double> displacements(const Model& model) {
  const FiniteElasticity& problem = solved_problem(model);
  std::vector<double> changes = problem.layout->reference_values(model.mesh);
  std::ranges::transform(problem.state.values, changes, changes.begin(), std::minus());
  return changes;
}

Variable next_field(const Mesh& mesh) {
  return {Variable::Kind::field, size_of(mesh.nodes.fields)};
}

// Pressures that belong to elements alone are left out, as in cm.
void add_pressure(const FiniteElasticity& problem, std::span<const double> values,
                  ResultMesh& made) {
  const finite::Layout& layout = *problem.layout;
  Mesh& mesh = made.mesh;
  ElementVariable interpolation{std::vector(mesh.elements.size(), no_index)};
  NodalVariable nodal{0};
  for (const Index element : layout.elements()) {
    const std::span<const Index> nodes = layout.pressure_nodes(element);
    if (nodes.empty()) continue;
    const Index basis = problem.formulation.is_from_file()
                            ? problem.formulation.bases[finite::pressure_variable][element]
                            : found_or_added(mesh, *layout.pressure_basis(element));
    interpolation.bases[element] = basis;
    if (!std::ranges::equal(nodes, mesh.elements.nodes[element]))
      mesh.elements.other_nodes[{element, basis}].assign(nodes.begin(), nodes.end());
    nodal.slot_count =
        std::max(nodal.slot_count, layout.slot_count(finite::pressure_variable, nodes[0]));
  }
  if (nodal.slot_count == 0) return;
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    const std::span<double> slots =
        nodal.add_node(layout.version_count(finite::pressure_variable, node));
    for (int slot = 0; slot < size_of(slots); ++slot) {
      const Index dof = layout.dof_of({node, finite::pressure_variable, 0, slot});
      if (dof != no_index) slots[slot] = values[dof];
    }
  }
  made.fields.insert(made.fields.begin() + 1,
                     {"nh_4, field, rectangular cartesian", {next_field(mesh)}, {"nh_4"}});
  mesh.nodes.fields.push_back(std::move(nodal));
  mesh.elements.fields.push_back(std::move(interpolation));
}

void add_nodal_means(const Mesh& reference, const SampledField& field, ResultMesh& made) {
  Mesh& mesh = made.mesh;
  ElementMap map(reference, [](const Basis& basis) {
    Quadrature at_nodes;
    for (const LocalPlace& place : local_places(basis))
      at_nodes.push_back({xi_of(basis, place), 1});
    return at_nodes;
  });
  const Offset width = field.width();
  std::vector<double> sums(mesh.nodes.size() * width);
  std::vector<int> counts(mesh.nodes.size());
  ElementVariable interpolation{std::vector(mesh.elements.size(), no_index)};
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    check_interrupt();
    map.move_to(element);
    std::vector<double> values(map.point_count() * width);
    if (!field.sample(map, values)) continue;
    interpolation.bases[element] = basis_without_slopes(mesh, mesh.elements.bases[element]);
    const double* value = values.data();
    for (const Index node : mesh.elements.nodes[element]) {
      ++counts[node];
      for (Offset i = 0; i < width; ++i) sums[node * width + i] += *value++;
    }
  }

  ex::Field& described = made.fields.emplace_back(
      ex::Field{fmt::format("{}, field, rectangular cartesian", field.name)});
  for (Offset i = 0; i < width; ++i) {
    described.variables.push_back(next_field(mesh));
    described.component_names.emplace_back(width == 6 ? voigt_names[i] : field.components[i]);
    mesh.elements.fields.push_back(interpolation);
    NodalVariable& nodal = mesh.nodes.fields.emplace_back();
    for (Index node = 0; node < mesh.nodes.size(); ++node)
      nodal.add_node(1)[0] = sums[node * width + i] / std::max(counts[node], 1);
  }
}

void rename(ex::Field& field, const std::string& name) {
  field.description.replace(0, field.description.find(','), name);
}

NodeColumn finite_node_column(const Model& model, std::string_view title) {
  const FiniteElasticity& problem = solved_problem(model);
  return {title, [layout = problem.layout, values = title == "Solution"       ? problem.state.values
                                                    : title == "Displacement" ? displacements(model)
                                                                              : residual_of(model)](
                     Index node, int axis, int version) {
            std::vector<double> slots(layout->slot_count(axis, node));
            for (int slot = 0; slot < size_of(slots); ++slot)
              slots[slot] = values[layout->dof_of({node, axis, version, slot})];
            return slots;
          }};
}

std::vector<ValueRange> displacement_ranges(const Model& model) {
  const std::vector<double> changes = displacements(model);
  std::vector<ValueRange> ranges;
  for (const std::string& name : vector_names("u", 3))
    ranges.push_back({name, INFINITY, -INFINITY});
  finite_problem(model)->layout->for_each_nodal(3, [&](const NodalParameter& at, Index dof) {
    if (at.slot > 0) return;
    ValueRange& range = ranges[at.axis];
    range.least = std::min(range.least, changes[dof]);
    range.greatest = std::max(range.greatest, changes[dof]);
  });
  return ranges;
}

// The residuals vanish where nothing is prescribed. Their moment is about the deformed positions.
Reactions summed_residuals(const Model& model, const ReactionRequest& request) {
  const std::vector<double>& residual = residual_of(model);
  const std::vector<bool> is_chosen = marked(request.nodes, model.mesh.nodes.size());
  if (request.centre) require_moments(model.mesh, model.required_problem());
  const Mesh deformed = request.centre ? deformed_mesh(model) : Mesh();
  Reactions result{{0, 0, 0}};
  finite_problem(model)->layout->for_each_nodal(3, [&](const NodalParameter& at, Index dof) {
    if (!is_chosen[at.node]) return;
    if (at.slot == 0) result.sums[at.axis] += residual[dof];
    if (request.centre)
      result.moment = result.moment + moment_of(residual[dof], at, deformed.nodes, *request.centre);
  });
  return result;
}

// cm's fields: deformed, the nodal pressure and deformed_fibres. Derived ones follow, as the means
// of what the elements have at each node.
ResultMesh finite_result_mesh(const Model& model, const ResultChoice& choice) {
  const FiniteElasticity& problem = solved_problem(model);
  const std::vector<double>& values =
      choice.is_reaction ? residual_of(model) : problem.state.values;
  ResultMesh made{finite::deformed_mesh(model.mesh, *problem.layout, values)};
  made.mesh.nodes.fields.clear();
  made.mesh.elements.fields.clear();
  made.fields = ex::fields_of(made.mesh, model.mesh.regions[problem.formulation.region]);
  rename(made.fields[0], choice.name.empty() ? "deformed" : choice.name);
  if (made.fields.size() > 1) rename(made.fields[1], "deformed_fibres");
  add_pressure(problem, values, made);
  if (!choice.has_derived || choice.is_reaction) return made;
  for (const SampledField& field : finite_result_fields(model.mesh, problem))
    add_nodal_means(model.mesh, field, made);
  return made;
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

const ResultReader deformation_reader{
    .fields = [](const Model& model,
                 Index) { return finite_result_fields(model.mesh, *finite_problem(model)); },
    .column = finite_node_column,
    .ranges = displacement_ranges,
    .reactions = summed_residuals,
    .mesh = finite_result_mesh,
    .as_fields = [](const Model& model) { return with_geometry_as_fields(deformed_mesh(model)); },
    .displaced_mesh = deformed_mesh,
    .substitute = substitute_finite};

}  // namespace femish
