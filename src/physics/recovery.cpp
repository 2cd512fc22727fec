#include "physics/recovery.hpp"

#include <algorithm>

#include "core/interrupt.hpp"
#include "mesh/regions.hpp"
#include "physics/scalar_form.hpp"
#include "solvers/dense.hpp"

namespace femish {
namespace {

// Enough points to determine every parameter, whatever the basis's own rule.
Quadrature fitting_rule(const Basis& basis) {
  Basis rich = basis;
  for (int i = basis.simplex_dimension; i < basis.dimension; ++i)
    rich.gauss_counts[i] = basis.slopes[i] == Slopes::none ? basis.steps[i] + 1 : 4;
  if (basis.simplex_dimension > 0) {
    const bool is_linear = basis.steps[0] == 1;
    rich.gauss_counts[0] =
        basis.simplex_dimension == 2 ? (is_linear ? 3 : 7) : (is_linear ? 4 : 14);
  }
  return gauss_rule(rich);
}

// For each point, what its value adds to each parameter: (N^T W N)^-1 N^T W.
std::vector<double> fitting_weights(const Basis& basis) {
  const Quadrature rule = fitting_rule(basis);
  const ShapeTable table(basis, rule);
  const std::size_t count = table.values(0).size();
  std::vector<double> normal(count * count);
  std::vector<double> weights;
  for (int point = 0; point < size_of(rule); ++point) {
    const std::span<const double> shapes = table.values(point);
    for (std::size_t i = 0; i < count; ++i) {
      weights.push_back(rule[point].weight * shapes[i]);
      for (std::size_t j = 0; j < count; ++j) normal[i * count + j] += weights.back() * shapes[j];
    }
  }
  solve_dense(static_cast<Index>(count), std::move(normal), weights);
  return weights;
}

void evaluate(const Problem& problem, Derived quantity, FormPoint& point,
              std::span<const double> local, std::vector<double>& values) {
  values.clear();
  if (quantity != Derived::flux) {
    const ElasticState state = elastic_state(problem, problem.materials[0], point, local);
    const Voigt& tensor = quantity == Derived::stress ? state.stress : state.strain;
    return values.assign(tensor.begin(), tensor.end());
  }
  const std::size_t width = problem.materials.size();
  for (std::size_t variable = 0; variable < width; ++variable) {
    Point descent{};
    for (std::size_t i = 0; i < point.gradients().size(); ++i)
      descent = descent - local[i * width + variable] * point.gradients()[i];
    const Point flux = Conductivity(problem, problem.materials[variable], point)(descent);
    values.insert(values.end(), flux.begin(), flux.end());
  }
}

}  // namespace

ElasticState elastic_state(const Problem& problem, const Material& material, FormPoint& point,
                           std::span<const double> local) {
  std::vector<Voigt> strains;
  unit_strains(point, problem.component_count, strains);
  Voigt strain{};
  for (std::size_t i = 0; i < local.size(); ++i) {
    for (int place = 0; place < 6; ++place) strain[place] += local[i] * strains[i][place];
  }
  const Hooke hooke(problem, material, point);
  return {hooke.tensor_strain(strain), hooke.stress(strain), hooke.energy_density(strain)};
}

Array<double> recover(const SolvedState& state, Derived quantity) {
  const Dofs& dofs = state.dofs;
  const std::size_t width = quantity == Derived::flux ? 3 * dofs.component_count() : 6;
  Array<double> sums(dofs.parameter_count() * width);
  Array<double> shares(dofs.parameter_count());
  Integration integrate(state.mesh, state.problem, state.time, fitting_rule);
  std::vector<std::vector<double>> weights(state.mesh.bases.size());
  std::vector<double> local;
  std::vector<double> values;

  for (Index element = 0; element < state.mesh.elements.size(); ++element) {
    const std::span<const Index> parameters = dofs.of_elements()[element];
    if (parameters.empty()) continue;
    if (state.focus != no_index &&
        std::ranges::find_first_of(parameters, dofs.of_elements()[state.focus]) == parameters.end())
      continue;
    check_interrupt();
    const Index basis = state.problem.basis_in(state.mesh, element);
    if (weights[basis].empty()) weights[basis] = fitting_weights(state.mesh.bases[basis]);
    dofs.gather(element, state.values, dofs.component_count(), local);

    // An element's parameter is factor * shared, so least squares weighs it by factor^2.
    const std::span<const double> factors = dofs.factors(element);
    const auto factor = [&](std::size_t i) { return factors.empty() ? 1 : factors[i]; };
    const double* weight = weights[basis].data();
    integrate(element, [&](FormPoint& point) {
      evaluate(state.problem, quantity, point, local, values);
      for (std::size_t i = 0; i < parameters.size(); ++i, ++weight) {
        for (std::size_t k = 0; k < width; ++k)
          sums[parameters[i] * width + k] += factor(i) * *weight * values[k];
      }
    });
    for (std::size_t i = 0; i < parameters.size(); ++i)
      shares[parameters[i]] += factor(i) * factor(i);
  }
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] /= std::max(shares[i / width], 1e-300);
  return sums;
}

std::vector<double> own_values(const SolvedState& state, Derived quantity, ElementMap& map) {
  FormPoint point(state.time, state.problem.has_element_axes(state.mesh));
  point.enter(map, state.problem.basis_in(state.mesh, map.element()));
  std::vector<double> local;
  state.dofs.gather(map.element(), state.values, state.dofs.component_count(), local);
  std::vector<double> all;
  std::vector<double> values;
  for (int place = 0; place < map.point_count(); ++place) {
    point.move_to(place);
    evaluate(state.problem, quantity, point, local, values);
    all.insert(all.end(), values.begin(), values.end());
  }
  return all;
}

std::vector<bool> beside_material_jumps(const Mesh& mesh, const Problem& problem) {
  std::vector<const Coefficient*> varying;
  for (const Material& material : problem.materials) {
    for (const auto* property : {&material.conductivity, &material.young, &material.poisson_ratio,
                                 &material.shear_modulus, &material.cubic_moduli,
                                 &material.expansion, &material.temperature, &material.thickness}) {
      for (const Coefficient& coefficient : *property) {
        if (!coefficient.constant()) varying.push_back(&coefficient);
      }
    }
  }
  std::vector<bool> is_beside(mesh.elements.size());
  if (varying.empty()) return is_beside;

  const std::vector<Index> elements = elements_of_region(mesh, problem.region);
  std::vector<Index> first_element(mesh.nodes.size(), no_index);
  std::vector<bool> jumps(mesh.nodes.size());
  for (const Index element : elements) {
    for (const Index node : mesh.elements.nodes[element]) {
      if (first_element[node] == no_index) first_element[node] = element;
      jumps[node] =
          jumps[node] || std::ranges::any_of(varying, [&](const Coefficient* coefficient) {
            return coefficient->constant_in(element) !=
                   coefficient->constant_in(first_element[node]);
          });
    }
  }
  for (const Index element : elements)
    is_beside[element] = std::ranges::any_of(mesh.elements.nodes[element],
                                             [&](Index node) -> bool { return jumps[node]; });
  return is_beside;
}

}  // namespace femish
