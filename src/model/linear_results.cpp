#include "model/linear_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "physics/boundary_terms.hpp"
#include "physics/weak_form.hpp"

namespace femish {
namespace {

using Parameters = std::function<std::span<const double>()>;

// Its copies share the one result.
Parameters once(std::function<Array<double>()> compute) {
  return [compute = std::move(compute), result = std::make_shared<Array<double>>()] {
    if (result->empty()) *result = compute();
    return std::span<const double>(*result);
  };
}

Parameters columns(const Parameters& source, int stride, int first, int count) {
  if (count == stride) return source;
  return once([=] {
    const std::span<const double> all = source();
    Array<double> chosen;
    for (std::size_t row = first; row < all.size(); row += stride)
      chosen.insert(chosen.end(), &all[row], &all[row] + count);
    return chosen;
  });
}

Parameters given(std::span<const double> values) {
  return [values] { return values; };
}

Parameters recovered(const SolvedState& state, Derived quantity) {
  return once([=] { return recover(state, quantity); });
}

std::vector<std::string> vector_names(const std::string& stem, int count) {
  std::vector<std::string> names(count, stem);
  for (int axis = 0; axis < count; ++axis) names[axis] += "xyz"[axis];
  return names;
}

NodalResult tensor(const std::string& name, Parameters parameters) {
  NodalResult result{name, {}, std::move(parameters)};
  for (const std::string_view suffix : voigt_names)
    result.components.push_back(fmt::format("{}_{}", name, suffix));
  return result;
}

Voigt tensor_at(std::span<const double> values, Offset place) {
  Voigt tensor;
  std::copy_n(&values[6 * place], 6, tensor.begin());
  return tensor;
}

// A derivative follows by the chain rule: 3/2 s : d(sigma) / von Mises.
Array<double> von_mises_parameters(const Dofs& dofs, std::span<const double> stresses) {
  Array<double> result(dofs.parameter_count());
  for (Index parameter = 0; parameter < dofs.parameter_count(); ++parameter) {
    const Index value =
        dofs.at_node(dofs.node_of(parameter * dofs.component_count())) / dofs.component_count();
    const Voigt stress = tensor_at(stresses, value);
    const double size = von_mises(stress);
    if (size > 0)
      result[parameter] = 1.5 * deviatoric_product(stress, tensor_at(stresses, parameter)) / size;
  }
  return result;
}

LinearResults scalar_results(const SolvedState& state) {
  const int count = state.dofs.component_count();
  const int dimension = state.mesh.nodes.coordinate_count;
  const auto numbered = [](std::string name, int variable) {
    return variable == 0 ? std::move(name) : name + std::to_string(variable + 1);
  };
  LinearResults results{{}, count};
  for (int variable = 0; variable < count; ++variable) {
    const std::string name = numbered("u", variable);
    results.all.push_back({name, {name}, columns(given(state.values), count, variable, 1)});
  }
  const Parameters fluxes = recovered(state, Derived::flux);
  for (int variable = 0; variable < count; ++variable) {
    const std::string name = numbered("flux", variable);
    results.all.push_back({name, vector_names(name + "_", dimension),
                           columns(fluxes, 3 * count, 3 * variable, dimension)});
  }
  return results;
}

SampledField interpolated(const SolvedState& state, const NodalResult& result) {
  return {result.name, result.components,
          [state, result, local = std::vector<double>()](ElementMap& map,
                                                         std::span<double> values) mutable {
            if (state.dofs.of_elements()[map.element()].empty()) return false;
            const std::size_t width = result.components.size();
            state.dofs.gather(map.element(), result.parameters(), static_cast<int>(width), local);
            const ShapeTable& table = map.shapes(state.problem.basis_in(state.mesh, map.element()));
            std::ranges::fill(values, 0);
            for (int point = 0; point < map.point_count(); ++point) {
              const std::span<const double> shapes = table.values(point);
              for (std::size_t i = 0; i < shapes.size(); ++i) {
                for (std::size_t k = 0; k < width; ++k)
                  values[point * width + k] += shapes[i] * local[i * width + k];
              }
            }
            return true;
          }};
}

// Beside a jump in the material, each element shows its own values, where it is not degenerate.
// `first` is the field's place among the quantity's components.
SampledField true_at_jumps(const SolvedState& state, SampledField field, Derived quantity,
                           std::size_t first) {
  field.sample = [state, quantity, first, recovered_sample = field.sample,
                  is_beside = std::vector<bool>()](ElementMap& map,
                                                   std::span<double> values) mutable {
    if (!recovered_sample(map, values)) return false;
    if (is_beside.empty()) is_beside = beside_material_jumps(state.mesh, state.problem);
    if (!is_beside[map.element()]) return true;
    const std::vector<double> own = own_values(state, quantity, map);
    const std::size_t width = values.size() / map.point_count();
    const std::size_t stride = own.size() / map.point_count();
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double value = own[i / width * stride + first + i % width];
      if (std::isfinite(value)) values[i] = value;
    }
    return true;
  };
  return field;
}

// Between nodes it comes from the stress there, which interpolating it would miss.
SampledField von_mises_of(const SampledField& stress) {
  return {"von_mises",
          {"von_mises"},
          [stress, stresses = std::vector<double>()](ElementMap& map,
                                                     std::span<double> values) mutable {
            stresses.resize(Offset{6} * map.point_count());
            if (!stress.sample(map, stresses)) return false;
            for (int point = 0; point < map.point_count(); ++point)
              values[point] = von_mises(tensor_at(stresses, point));
            return true;
          }};
}

}  // namespace

SolvedState solved_state(const Model& model) {
  if (!model.is_imported()) model.required_problem();
  model.require_solution();
  if (model.is_imported()) {
    throw Error("The solution is that of an imported matrix, which has no nodes")
        .to_fix("fem export matrix;NAME YP");
  }
  const Solution& solution = model.analysis().solution;
  return {model.mesh, model.required_problem(), model.dofs(), solution.values, solution.time};
}

LinearResults linear_results(const SolvedState& state, std::span<const Mode> modes) {
  if (!state.problem.is_elastic()) return scalar_results(state);
  const int dimension = state.dofs.component_count();
  if (modes.empty()) {
    const Parameters stress = recovered(state, Derived::stress);
    return {{{"displacement", vector_names("u", dimension), given(state.values)},
             tensor("stress", stress),
             tensor("strain", recovered(state, Derived::strain)),
             {"von_mises", {"von_mises"}, once([=] {
                return von_mises_parameters(state.dofs, stress());
              })}},
            1};
  }
  LinearResults results{{}, size_of(modes)};
  for (const Mode& mode : modes) {
    const std::string name = fmt::format("mode_{}", results.all.size() + 1);
    results.all.push_back({name, vector_names(name + "_", dimension), given(mode.shape)});
  }
  return results;
}

std::vector<SampledField> sampled(const SolvedState& state, const LinearResults& results) {
  std::vector<SampledField> fields;
  for (const NodalResult& result : results.all) {
    const int derived = size_of(fields) - results.solution_count;
    if (derived < 0) {
      fields.push_back(interpolated(state, result));
    } else if (result.name == "von_mises") {
      fields.push_back(von_mises_of(fields[1]));
    } else if (state.problem.is_elastic()) {
      fields.push_back(true_at_jumps(state, interpolated(state, result),
                                     result.name == "stress" ? Derived::stress : Derived::strain,
                                     0));
    } else {
      fields.push_back(
          true_at_jumps(state, interpolated(state, result), Derived::flux, Offset{3} * derived));
    }
  }
  return fields;
}

BoundaryForces boundary_forces(const SolvedState& state, std::span<const double> rates,
                               double lag) {
  Array<double> values(state.values.begin(), state.values.end());
  for (std::size_t dof = 0; dof < rates.size(); ++dof) values[dof] -= lag * rates[dof];
  const double time = state.time - lag;
  const Constraints constraints(state.mesh, state.problem, state.dofs, state.time);
  BoundaryForces forces{fixed_dof_forces(weak_form(state.mesh, state.problem, time), state.dofs,
                                         constraints, values, rates),
                        applied_forces(state.mesh, state.problem, state.dofs, values, time)};
  for (Index unknown = 0; unknown < constraints.unknown_count(); ++unknown)
    forces.total[constraints.dof_of(unknown)] = forces.applied[constraints.dof_of(unknown)];
  return forces;
}

BoundaryForces boundary_forces(const Model& model) {
  const SolvedState state = solved_state(model);
  const Solution& solution = model.analysis().solution;
  if (!solution.modes.empty())
    throw Error("A mode has no size, and so no reactions").to_fix("fem list modal");
  return boundary_forces(state, solution.rates, solution.lag);
}

Array<double> listed_forces(const Model& model) {
  Array<double> forces = boundary_forces(model).total;
  const SolvedState state = solved_state(model);
  if (!state.problem.is_from_file || state.problem.equation != Equation::poisson) return forces;
  const Array<double> source =
      assemble(state.dofs, {}, weak_form(state.mesh, state.problem, 0).stiffness).load;
  const Constraints constraints(state.mesh, state.problem, state.dofs);
  for (Index dof = 0; dof < state.dofs.size(); ++dof) {
    if (constraints.unknown_at(dof) == no_index) forces[dof] += source[dof];
  }
  return forces;
}

}  // namespace femish
