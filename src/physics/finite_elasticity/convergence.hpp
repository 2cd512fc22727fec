#pragma once

#include "physics/finite_elasticity/stress_term.hpp"

namespace femish::finite {

/// The first three are cm's, with their numbers in an .ipsolv.
enum class Criterion {
  ratios_by_kind = 1,  ///< free over fixed residuals, summed over the kinds of dof
  ratio = 3,           ///< the same, over all dofs at once
  energy = 4,          ///< residual times update, against the first iteration's
  balance,  ///< free residuals over the elements' forces, plus the error in volume over the volume
};

struct NewtonSettings {
  Criterion criterion = Criterion::balance;
  int most_iterations = 8;
  double tolerance = 1e-10;
  bool judges_stability = false;
};

/// The sums of the sizes of the residuals, for each Layout::Kind.
struct ResidualSums {
  std::array<double, 6> free{};
  std::array<double, 6> fixed{};

  ResidualSums() = default;
  ResidualSums(const Layout& layout, const Constraints& constraints,
               std::span<const double> residual);

  double total_free() const;
  double total_fixed() const;
};

/// The measure of criterion 1 or 3, with the free residuals of one state over the fixed ones of
/// another.
double residual_ratio(const NewtonSettings& settings, const ResidualSums& free,
                      const ResidualSums& fixed);

double balance_ratio(const ResidualSums& sums, double force_scale, double volume);

}  // namespace femish::finite
