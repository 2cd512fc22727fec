#include "physics/finite_elasticity/convergence.hpp"

#include <numeric>

namespace femish::finite {

// A free residual is that of the dof's unknown, and counts once for each dof that shares it.
ResidualSums::ResidualSums(const Layout& layout, const Constraints& constraints,
                           std::span<const double> residual) {
  const std::vector<double> reduced = constraints.reduced(residual);
  for (Index dof = 0; dof < layout.size(); ++dof) {
    const auto kind = static_cast<int>(layout.kind_of(dof));
    const Index unknown = constraints.unknown_at(dof);
    if (unknown == no_index) {
      fixed[kind] += std::abs(residual[dof]);
    } else {
      free[kind] += std::abs(reduced[unknown]);
    }
  }
}

double ResidualSums::total_free() const { return std::accumulate(free.begin(), free.end(), 0.0); }

double ResidualSums::total_fixed() const {
  return std::accumulate(fixed.begin(), fixed.end(), 0.0);
}

double residual_ratio(const NewtonSettings& settings, const ResidualSums& free,
                      const ResidualSums& fixed) {
  const auto ratio = [&](double above, double below) {
    constexpr double negligible = 1e-8;
    if (below > negligible) return above / below;
    return above < negligible ? 0 : 2 * settings.tolerance;
  };
  if (settings.criterion == Criterion::ratio) return ratio(free.total_free(), fixed.total_fixed());
  double sum = 0;
  for (std::size_t kind = 0; kind < free.free.size(); ++kind)
    sum += ratio(free.free[kind], fixed.fixed[kind]);
  return sum;
}

double balance_ratio(const ResidualSums& sums, double force_scale, double volume) {
  const auto& [value, first, second, third, at_nodes, in_elements] = sums.free;
  const double forces = value + first + second + third;
  return (forces > 0 ? forces / std::max(forces, force_scale) : 0) +
         (at_nodes + in_elements) / volume;
}

}  // namespace femish::finite
