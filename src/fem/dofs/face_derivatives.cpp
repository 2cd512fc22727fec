#include "fem/dofs/face_derivatives.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "core/ascending.hpp"
#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/geometry/element_map.hpp"

namespace femish {
namespace {

// Difference formulas that stay inside the element, where the value is sure to be defined.
enum class Formula { sixth_order, sixth_order_finer, chord };

Quadrature difference_stencil(const Xi& corner, unsigned derivative, Formula formula) {
  const std::vector weights =
      formula == Formula::chord
          ? std::vector{-1.0, 1.0}
          : std::vector{-49.0 / 20, 6.0, -15.0 / 2, 20.0 / 3, -15.0 / 4, 6.0 / 5, -1.0 / 6};
  const double length = std::array{1.0 / 64, 1.0 / 128, 1.0}[static_cast<int>(formula)];
  Quadrature stencil{{corner, 1}};
  for (int direction = 0; direction < 3; ++direction) {
    if ((derivative >> direction & 1) == 0) continue;
    const double step = corner[direction] == 0 ? length : -length;
    for (const QuadraturePoint& start : std::exchange(stencil, {})) {
      for (int i = 0; i < size_of(weights); ++i) {
        stencil.push_back({start.xi, start.weight * weights[i] / step});
        stencil.back().xi[direction] += i * step;
      }
    }
  }
  return stencil;
}

// Gives the derivative dofs of elements the values that a condition's formula has.
class Differentiator {
 public:
  Differentiator(const Mesh& mesh, const Problem& problem, const Space& space,
                 const NodeCondition& condition, double time)
      : mesh_(mesh), problem_(problem), space_(space), condition_(condition), time_(time) {}

  template <class Wanted>
  void set_in(Index element, Wanted is_wanted, const SetDof& set) {
    const Basis& basis = mesh_.bases[problem_.basis_in(mesh_, element)];
    const std::vector<LocalPlace> places = local_places(basis);
    const std::vector<BasisParameter> parameters = parameters_of(basis);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const double factor = space_.stencils().factor(element, i);
      if (parameters[i].derivative == 0 || factor == 0 || !is_wanted(parameters[i])) continue;
      const Xi node = xi_of(basis, places[parameters[i].node]);
      set(space_.stencils()[element][i] * space_.component_count() + condition_.component,
          differentiate(element, node, parameters[i].derivative) / factor);
    }
  }

 private:
  struct Estimate {
    double derivative = 0;
    double largest_value = 0;
  };

  // At a jump or a vertical tangent the formula does not settle, and the chord stands in for it.
  double differentiate(Index element, const Xi& node, unsigned derivative) {
    if (condition_.value.is_constant()) return 0;
    const auto [usual, largest] = estimate(element, node, derivative, Formula::sixth_order);
    const double finer = estimate(element, node, derivative, Formula::sixth_order_finer).derivative;
    const bool settles = std::abs(finer - usual) <= 0.01 * std::abs(usual) + 1e-3 * largest;
    return settles ? usual : estimate(element, node, derivative, Formula::chord).derivative;
  }

  Estimate estimate(Index element, const Xi& node, unsigned derivative, Formula formula) {
    const Quadrature stencil = difference_stencil(node, derivative, formula);
    ElementMap& map =
        maps_
            .try_emplace({node, derivative, formula}, mesh_,
                         [stencil](const Basis&) -> const Quadrature& { return stencil; })
            .first->second;
    map.move_to(element);
    const auto value_at = [&](int point) {
      return condition_.value(mesh_.system_of(element).to_cartesian(map.coordinates(point)), time_);
    };
    const double at_node = value_at(0);
    Estimate result;
    for (int point = 1; point < size_of(stencil); ++point) {
      const double value = value_at(point);
      result.derivative += stencil[point].weight * (value - at_node);
      result.largest_value = std::max(result.largest_value, std::abs(value));
    }
    return result;
  }

  const Mesh& mesh_;
  const Problem& problem_;
  const Space& space_;
  const NodeCondition& condition_;
  double time_;
  std::map<std::tuple<Xi, unsigned, Formula>, ElementMap> maps_;
};

unsigned directions_along(const Side& side) {
  unsigned directions = 0;
  for (int i = 0; i < 3; ++i) {
    for (int t = 0; t < side.dimension; ++t) directions |= side.tangents[t][i] != 0 ? 1U << i : 0;
  }
  return directions;
}

bool has_derivatives(const Mesh& mesh) {
  return std::ranges::any_of(mesh.bases, &Basis::has_slopes);
}

}  // namespace

FaceDerivatives::FaceDerivatives(const Mesh& mesh, const Problem& problem, const Space& space)
    : mesh_(mesh), problem_(problem), space_(space) {
  if (!has_derivatives(mesh) || problem.conditions.fixed.empty()) return;
  topology_.emplace(mesh);
  is_outer_ = marked(topology_->nodes_on(topology_->exterior_sides()), mesh.nodes.size());
  for (const Basis& basis : mesh.bases) sides_.push_back(sides_of(basis));
}

void FaceDerivatives::set(const NodeCondition& condition, double time, const SetDof& set) const {
  if (!topology_) return;
  const std::vector<Index> held = ascending(condition.nodes);
  std::vector<Index> elements;
  for (const Index node : held)
    std::ranges::copy(topology_->elements_at(node), std::back_inserter(elements));

  Differentiator differentiator(mesh_, problem_, space_, condition, time);
  for (const Index element : ascending(std::move(elements))) {
    check_interrupt();
    if (space_.stencils()[element].empty()) continue;
    const Index basis = problem_.basis_in(mesh_, element);
    const std::span<const Index> nodes = mesh_.elements.nodes_for(basis, element);
    const auto is_held = [&](int local) { return std::ranges::binary_search(held, nodes[local]); };
    const auto is_outer = [&](int local) { return is_outer_[nodes[local]]; };
    for (int number = 0; number < size_of(sides_[basis]); ++number) {
      const Side& side = sides_[basis][number];
      const auto lies_in_side = [&](const BasisParameter& parameter) {
        return (parameter.derivative & ~directions_along(side)) == 0 &&
               std::ranges::count(side.nodes, parameter.node) > 0;
      };
      if (std::ranges::all_of(side.nodes, is_held) &&
          (!std::ranges::all_of(side.nodes, is_outer) ||
           topology_->neighbour({element, number}) == no_index))
        differentiator.set_in(element, lies_in_side, set);
    }
  }
}

void set_all_derivatives(const Mesh& mesh, const Problem& problem, const Space& space,
                         const NodeCondition& condition, double time, const SetDof& set) {
  if (!has_derivatives(mesh)) return;
  const std::vector<bool> is_chosen = marked(condition.nodes, mesh.nodes.size());
  Differentiator differentiator(mesh, problem, space, condition, time);
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    check_interrupt();
    if (space.stencils()[element].empty()) continue;
    const auto nodes = mesh.elements.nodes_for(problem.basis_in(mesh, element), element);
    differentiator.set_in(
        element, [&](const BasisParameter& parameter) { return is_chosen[nodes[parameter.node]]; },
        set);
  }
}

}  // namespace femish
