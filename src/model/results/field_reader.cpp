#include <fmt/format.h>

#include "fem/dofs/nodal_values.hpp"
#include "mesh/regions.hpp"
#include "mesh/variable_copy.hpp"
#include "model/results/field_results.hpp"
#include "model/results/moments.hpp"
#include "model/results/result_reader.hpp"

namespace femish {
namespace {

std::vector<SampledField> sampled_results(const Model& model, Index focus) {
  SolvedState state = solved_state(model);
  state.focus = focus;
  return sampled(state, field_results(state, model.analysis().solution.modes));
}

// As in cm, each dependent variable stands beside the coordinate of the same number.
NodeColumn result_column(const Model& model, std::string_view title) {
  const SolvedState state = solved_state(model);
  const bool is_load = title == "Flux" || title == "Reaction";
  if (title == "Displacement" && !state.problem.moves_body())
    throw Error("A scalar problem has no displacement").to_fix("fem list nodes solution");
  return {
      title, [state, is_load, loads = is_load ? listed_forces(model) : Array<double>()](
                 Index node, int axis, int version) {
        std::vector<double> slots;
        for (const NodalEntry& slot : entries_at(state.mesh, state.problem, state.space, node)) {
          if (slot.component != axis || slot.version != version) continue;
          slots.push_back(
              is_load ? load_of(state.mesh, state.problem, state.space, slot, loads)
                      : value_of(state.mesh, state.problem, state.space, slot, state.values));
        }
        return slots;
      }};
}

std::vector<ValueRange> value_ranges(const Model& model) {
  const std::span<const double> values = model.analysis().solution.values;
  if (model.is_imported()) return {{"u", std::ranges::min(values), std::ranges::max(values)}};
  const Space& space = model.space();
  const int count = space.component_count();
  std::vector<ValueRange> ranges;
  for (int component = 0; component < count; ++component) {
    ValueRange range{model.required_problem().moves_body() ? vector_names("u", count)[component]
                                                           : numbered_name("u", component),
                     values[component], values[component]};
    for (Index dof = component; dof < size_of(values); dof += count) {
      const bool is_inside = values[dof] >= range.least && values[dof] <= range.greatest;
      if (is_inside || !space.is_value(dof)) continue;
      range.least = std::min(range.least, values[dof]);
      range.greatest = std::max(range.greatest, values[dof]);
    }
    ranges.push_back(range);
  }
  return ranges;
}

std::vector<double> sums_at(const Space& space, std::span<const Index> nodes,
                            std::span<const double> forces) {
  std::vector<double> sums(space.component_count());
  for (const Index node : nodes) {
    for (int i = 0; i < size_of(sums) && space.at_node(node) != no_index; ++i)
      sums[i] += forces[space.at_node(node) + i];
  }
  return sums;
}

Reactions summed_reactions(const Model& model, const ReactionRequest& request) {
  auto [reactions, loads] = boundary_forces(model);
  std::ranges::transform(reactions, loads, reactions.begin(), std::minus());
  const Solution& solution = model.analysis().solution;
  const Discretisation on = model.discretisation().at(solution.time - solution.lag);
  Reactions result{sums_at(on.space, request.nodes, reactions)};
  if (request.centre) {
    require_moments(on.mesh, on.problem);
    for (const Index node : request.nodes) {
      for (const NodalEntry& entry : entries_at(on.mesh, on.problem, on.space, node)) {
        result.moment =
            result.moment + moment_of(load_of(on.mesh, on.problem, on.space, entry, reactions),
                                      {node, entry.component, entry.version, entry.slot},
                                      on.mesh.nodes, *request.centre);
      }
    }
  }
  if (!request.wants_loads) return result;
  std::ranges::transform(loads, System(on).body_load(solution.values), loads.begin(), std::plus());
  result.loads = sums_at(on.space, request.nodes, loads);
  return result;
}

Mesh displaced_by_field(const Model& model) {
  const Problem& problem = model.required_problem();
  if (!problem.moves_body()) {
    throw Error(fmt::format("A {} problem does not deform the mesh", problem.equation->name()))
        .to_fix("leave out deformed, or choose the class of an elastic problem");
  }
  Mesh mesh = as_fields(model, Quantity::solution);
  for (int axis = 0; axis < model.space().component_count(); ++axis) {
    for (const Index element : elements_of_region(mesh, problem.region)) {
      const Index basis = mesh.elements.basis_for(Variable::coordinate(axis), element);
      const Index own = mesh.elements.basis_for({Variable::Kind::field, axis}, element);
      if (mesh.system_of(element).is_cartesian() && (own == basis || own == no_index)) continue;
      throw not_implemented(
          "Displacing a curvilinear mesh, or one whose solution has another basis");
    }
    copy_variable(mesh, {Variable::Kind::field, axis}, Variable::coordinate(axis),
                  nodes_of_region(mesh, problem.region), {}, true);
  }
  mesh.nodes.fields = model.mesh.nodes.fields;
  mesh.elements.fields = model.mesh.elements.fields;
  return mesh;
}

void substitute_field(Model& model, const Mesh& source, const Substitution& substitution,
                      std::span<const Index> nodes) {
  const Space& space = model.space();
  const int width = space.component_count();
  Solution& solution = model.analysis().solution;
  Array<double> old = solution.values;
  old.resize(space.size());
  Solution draft{ReservedArray<double>(old.begin(), old.end()), {"none"}};
  draft.time = solution.time;
  for (std::size_t pair = 0; pair < substitution.targets.size(); ++pair) {
    const int component = substitution.targets[pair];
    const int axis = width == model.mesh.nodes.coordinate_count ? component : 0;
    const NodalVariable& nodal = source.nodes.fields[substitution.sources[pair]];
    for (const Index node : nodes) {
      for (int slot = 0; slot < space.slot_count(node); ++slot) {
        for (const Space::Link& link : space.links(node, slot, axis, -1)) {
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

}  // namespace

const ResultReader field_reader{
    .fields = sampled_results,
    .column = result_column,
    .ranges = value_ranges,
    .reactions = summed_reactions,
    .mesh = field_result_mesh,
    .as_fields = [](const Model& model) { return field_result_mesh(model, {}).mesh; },
    .displaced_mesh = displaced_by_field,
    .substitute = substitute_field};

}  // namespace femish
