#include "physics/finite_elasticity/face_pressures.hpp"

#include <algorithm>

#include "basis/auxiliary.hpp"
#include "core/error.hpp"
#include "mesh/topology/topology.hpp"

namespace femish::finite {
namespace {

// With such a basis cm replaces a constraint by a condition on the normal stress.
bool matches_stress_to_load(const Basis& pressure) {
  const auto has_degree = [&](int degree) {
    return std::ranges::count(pressure.auxiliary.degrees, std::array{0, 0, degree}) > 0;
  };
  return !pressure.has_nodes() && has_degree(0) && (has_degree(1) || has_degree(3));
}

}  // namespace

std::map<ElementSide, std::vector<double>> xi3_face_pressures(const Body& body,
                                                              const Conditions& conditions,
                                                              std::span<const double> values) {
  std::map<ElementSide, std::vector<double>> pressures;
  if (!conditions.loads_xi3_faces) return pressures;
  const Topology topology(body.mesh);
  for (const Index element : body.layout.elements()) {
    const Basis* basis = body.layout.pressure_basis(element);
    for (int parameter = 0; parameter < body.layout.auxiliary_count(element); ++parameter) {
      const int face = loaded_face(basis->auxiliary, parameter);
      const Index dof = body.layout.auxiliary_dof(element, parameter);
      if (face < 0 || !conditions.is_prescribed[dof]) continue;
      const ElementSide side{element, size_of(topology.sides(element)) - 2 + face};
      if (topology.neighbour(side) != no_index) continue;
      if (matches_stress_to_load(*basis)) {
        throw not_implemented("A face pressure with element pressures that vary along xi3")
            .to_fix("give the pressure a basis with nodes, or one that is constant");
      }
      const Basis& rule = body.mesh.bases[body.formulation.rule_basis(body.mesh, element)];
      pressures[side].assign(side_rule(rule, topology.sides(element)[side.side]).size(),
                             values[dof]);
    }
  }
  return pressures;
}

}  // namespace femish::finite
