#include "physics/face_derivatives.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/interrupt.hpp"
#include "mesh/element_map.hpp"
#include "mesh/topology.hpp"

namespace femish {
namespace {

// A sixth-order difference formula that stays inside the element, where the value is sure to be
// defined.
Quadrature difference_stencil(const Xi& corner, unsigned derivative) {
  constexpr std::array weights{-49.0 / 20, 6.0, -15.0 / 2, 20.0 / 3, -15.0 / 4, 6.0 / 5, -1.0 / 6};
  Quadrature stencil{{corner, 1}};
  for (int direction = 0; direction < 3; ++direction) {
    if ((derivative >> direction & 1) == 0) continue;
    const double step = (corner[direction] == 0 ? 1.0 : -1.0) / 64;
    for (const QuadraturePoint& start : std::exchange(stencil, {})) {
      for (int i = 0; i < size_of(weights); ++i) {
        stencil.push_back({start.xi, start.weight * weights[i] / step});
        stencil.back().xi[direction] += i * step;
      }
    }
  }
  return stencil;
}

// The xi derivatives of an expression at the nodes of elements.
class Differentiator {
 public:
  Differentiator(const Mesh& mesh, const Expression& value) : mesh_(mesh), value_(value) {}

  double operator()(Index element, const Xi& node, unsigned derivative) {
    if (value_.is_constant()) return 0;
    const Quadrature stencil = difference_stencil(node, derivative);
    ElementMap& map =
        maps_
            .try_emplace({node, derivative}, mesh_,
                         [stencil](const Basis&) -> const Quadrature& { return stencil; })
            .first->second;
    map.move_to(element);
    const auto value_at = [&](int point) {
      return value_(mesh_.system_of(element).to_cartesian(map.coordinates(point)));
    };
    const double at_node = value_at(0);
    double sum = 0;
    for (int point = 1; point < size_of(stencil); ++point)
      sum += stencil[point].weight * (value_at(point) - at_node);
    return sum;
  }

 private:
  const Mesh& mesh_;
  const Expression& value_;
  std::map<std::pair<Xi, unsigned>, ElementMap> maps_;
};

std::vector<bool> as_flags(std::span<const Index> nodes, Index count) {
  std::vector<bool> flags(count);
  for (const Index node : nodes) flags[node] = true;
  return flags;
}

unsigned directions_along(const Side& side) {
  unsigned directions = 0;
  for (int i = 0; i < 3; ++i) {
    for (int t = 0; t < side.dimension; ++t) directions |= side.tangents[t][i] != 0 ? 1U << i : 0;
  }
  return directions;
}

}  // namespace

void fix_face_derivatives(const Mesh& mesh, const Dofs& dofs, const FixedValue& condition,
                          const std::function<void(Index, double)>& fix) {
  if (std::none_of(mesh.bases.begin(), mesh.bases.end(),
                   [](const Basis& basis) { return basis.has_slopes(); }))
    return;
  const Topology topology(mesh);
  const std::vector<bool> is_held = as_flags(condition.nodes, mesh.nodes.size());
  const std::vector<bool> is_outer =
      as_flags(topology.nodes_on(topology.exterior_sides()), mesh.nodes.size());
  Differentiator differentiate(mesh, condition.value);

  const auto fix_side = [&](Index element, const Side& side) {
    const Basis& basis = mesh.basis_of(element);
    const std::vector<LocalPlace> places = local_places(basis);
    const std::vector<BasisParameter> parameters = parameters_of(basis);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const auto [node, slot, derivative] = parameters[i];
      const double factor = dofs.factors(element).empty() ? 1 : dofs.factors(element)[i];
      if (derivative == 0 || (derivative & ~directions_along(side)) != 0 || factor == 0 ||
          std::find(side.nodes.begin(), side.nodes.end(), node) == side.nodes.end()) {
        continue;
      }
      fix(dofs.of_elements()[element][i],
          differentiate(element, xi_of(basis, places[node]), derivative) / factor);
    }
  };

  for (Index element = 0; element < mesh.elements.size(); ++element) {
    check_interrupt();
    for (int number = 0;
         number < size_of(topology.sides(element)) && !dofs.of_elements()[element].empty();
         ++number) {
      const Side& side = topology.sides(element)[number];
      const auto all_are = [&](const std::vector<bool>& flags) {
        return std::all_of(side.nodes.begin(), side.nodes.end(),
                           [&](int local) { return flags[mesh.elements.nodes[element][local]]; });
      };
      if (all_are(is_held) &&
          (!all_are(is_outer) || topology.neighbour({element, number}) == no_index))
        fix_side(element, side);
    }
  }
}

}  // namespace femish
