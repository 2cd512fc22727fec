#include "fem/solving/recovery.hpp"

#include <algorithm>

#include "core/interrupt.hpp"
#include "fem/assembly/form_point.hpp"
#include "mesh/regions.hpp"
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

}  // namespace

Array<double> recover(const SolvedState& state, const Derived& quantity) {
  const Space& space = state.space;
  const std::size_t width = quantity.components.size();
  Array<double> sums(space.parameter_count() * width);
  Array<double> shares(space.parameter_count());
  Integration integrate(state.mesh, state.problem, state.time, fitting_rule);
  std::vector<std::vector<double>> weights(state.mesh.bases.size());
  std::vector<double> local;
  std::vector<double> values(width);

  for (Index element = 0; element < state.mesh.elements.size(); ++element) {
    const std::span<const Index> parameters = space.stencils()[element];
    if (parameters.empty()) continue;
    if (state.focus != no_index &&
        std::ranges::find_first_of(parameters, space.stencils()[state.focus]) == parameters.end())
      continue;
    check_interrupt();
    const Index basis = state.problem.basis_in(state.mesh, element);
    if (weights[basis].empty()) weights[basis] = fitting_weights(state.mesh.bases[basis]);
    space.stencils().gather(element, state.values, space.component_count(), local);

    // An element's parameter is factor * shared, so least squares weighs it by factor^2.
    const auto factor = [&](std::size_t i) { return space.stencils().factor(element, i); };
    const double* weight = weights[basis].data();
    integrate(element, [&](FormPoint& point) {
      quantity.evaluate(point, local, values.data());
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

std::vector<double> own_values(const SolvedState& state, const Derived& quantity, ElementMap& map) {
  FormPoint point(state.time, state.problem.has_element_axes(state.mesh));
  point.enter(map, state.problem.basis_in(state.mesh, map.element()));
  std::vector<double> local;
  state.space.stencils().gather(map.element(), state.values, state.space.component_count(), local);
  const std::size_t width = quantity.components.size();
  std::vector<double> all(map.point_count() * width);
  for (int place = 0; place < map.point_count(); ++place) {
    point.move_to(place);
    quantity.evaluate(point, local, &all[place * width]);
  }
  return all;
}

std::vector<bool> beside_material_jumps(const Mesh& mesh, const Problem& problem) {
  std::vector<const Coefficient*> varying;
  problem.for_each_coefficient([&](const Property& property, const Coefficient& coefficient) {
    if (property.makes_jumps && !coefficient.constant()) varying.push_back(&coefficient);
  });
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
