#pragma once

#include "fem/dofs/space.hpp"
#include "fem/problem/problem.hpp"

namespace femish {

/// Which sides of elements cm spreads a density that is given at nodes over.
enum class Spread {
  covered_sides,           ///< those with a density at every node, inner ones once for each element
  covered_exterior_sides,  ///< the same, on the exterior alone
  touching_exterior_sides,  ///< any exterior one with a density at some node
};

/// Adds the loads that cm makes of fluxes or tractions given at nodes. A scalar's are interpolated
/// over a face in 3-D. Otherwise each node takes density * size * integral of N_i dxi.
void add_nodal_densities(const Mesh& mesh, const Problem& problem, const Space& space,
                         std::span<const NodalEntry> densities, Spread spread,
                         std::span<double> loads);

}  // namespace femish
