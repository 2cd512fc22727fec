#include "model/results/field_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fem/assembly/boundary_terms.hpp"
#include "fem/assembly/system.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "physics/elastic/voigt.hpp"
#include "procedures/time_steps.hpp"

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

Voigt tensor_at(std::span<const double> values, Offset place) {
  Voigt tensor;
  std::copy_n(&values[6 * place], 6, tensor.begin());
  return tensor;
}

// A derivative follows by the chain rule: 3/2 s : d(sigma) / von Mises.
Array<double> von_mises_parameters(const Space& space, std::span<const double> stresses) {
  Array<double> result(space.parameter_count());
  for (Index parameter = 0; parameter < space.parameter_count(); ++parameter) {
    const Index value =
        space.at_node(space.node_of(parameter * space.component_count())) / space.component_count();
    const Voigt stress = tensor_at(stresses, value);
    const double size = von_mises(stress);
    if (size > 0)
      result[parameter] = 1.5 * deviatoric_product(stress, tensor_at(stresses, parameter)) / size;
  }
  return result;
}

SampledField interpolated(const SolvedState& state, const NodalResult& result) {
  return {result.name, result.components,
          [state, result, local = std::vector<double>()](ElementMap& map,
                                                         std::span<double> values) mutable {
            if (state.space.stencils()[map.element()].empty()) return false;
            const std::size_t width = result.components.size();
            state.space.stencils().gather(map.element(), result.parameters(),
                                          static_cast<int>(width), local);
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
SampledField true_at_jumps(const SolvedState& state, SampledField field, const Derived& quantity) {
  field.sample = [state, quantity, recovered_sample = field.sample,
                  is_beside = std::vector<bool>()](ElementMap& map,
                                                   std::span<double> values) mutable {
    if (!recovered_sample(map, values)) return false;
    if (is_beside.empty()) is_beside = beside_material_jumps(state.mesh, state.problem);
    if (!is_beside[map.element()]) return true;
    const std::vector<double> own = own_values(state, quantity, map);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isfinite(own[i])) values[i] = own[i];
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
  return {model.mesh, model.required_problem(), model.space(), solution.values, solution.time};
}

FieldResults field_results(const SolvedState& state, std::span<const Mode> modes) {
  const int count = state.space.component_count();
  const bool is_vector = state.problem.moves_body();
  std::vector<NodalResult> all;
  for (const Mode& mode : modes) {
    const std::string name = fmt::format("mode_{}", all.size() + 1);
    all.push_back(
        {name, is_vector ? vector_names(name + "_", count) : std::vector{name}, given(mode.shape)});
  }
  if (!modes.empty()) return {all, size_of(all)};

  if (is_vector) all.push_back({"displacement", vector_names("u", count), given(state.values)});
  for (int variable = 0; variable < count && !is_vector; ++variable) {
    const std::string name = numbered_name("u", variable);
    all.push_back({name, {name}, columns(given(state.values), count, variable, 1)});
  }
  const int solution_count = size_of(all);
  const auto derive = state.problem.equation->derived;
  for (const Derived& each : derive != nullptr ? derive(state.on()) : std::vector<Derived>())
    all.push_back({each.name, each.components, once([=] { return recover(state, each); }), each});
  if (const auto stress = std::ranges::find(all, "stress", &NodalResult::name);
      stress != all.end()) {
    all.push_back({"von_mises", {"von_mises"}, once([state, stresses = stress->parameters] {
                     return von_mises_parameters(state.space, stresses());
                   })});
  }
  return {all, solution_count};
}

std::vector<SampledField> sampled(const SolvedState& state, const FieldResults& results) {
  std::vector<SampledField> fields;
  for (const NodalResult& result : results.all) {
    if (result.name == "von_mises") {
      fields.push_back(von_mises_of(*std::ranges::find(fields, "stress", &SampledField::name)));
    } else if (result.derived) {
      fields.push_back(true_at_jumps(state, interpolated(state, result), *result.derived));
    } else {
      fields.push_back(interpolated(state, result));
    }
  }
  return fields;
}

BoundaryForces boundary_forces(const Model& model) {
  const Discretisation on = solved_state(model).on();
  const Solution& solution = model.analysis().solution;
  if (!solution.modes.empty())
    throw Error("A mode has no size, and so no reactions").to_fix("fem list modal");
  return forces_in_step(on, constraints_of(on),
                        {solution.time, solution.values, solution.rates, solution.lag});
}

Array<double> listed_forces(const Model& model) {
  Array<double> forces = boundary_forces(model).total;
  const Discretisation on = model.discretisation();
  if (!on.problem.is_from_file || on.problem.equation->in_cm != cm::poisson) return forces;
  const Array<double> source = System(on).body_load(model.analysis().solution.values);
  const Constraints constraints = constraints_of(on);
  for (Index dof = 0; dof < on.space.size(); ++dof) {
    if (constraints.is_fixed(dof)) forces[dof] += source[dof];
  }
  return forces;
}

}  // namespace femish
