#pragma once

#include "fem/assembly/system.hpp"
#include "fem/solving/linear_solver.hpp"

namespace femish {

/// M; if it is lumped, with each row's sum on its diagonal.
BlockMatrix mass_matrix(const System& system, bool is_lumped);

struct ModeRequest {
  Index count;
  bool lumps_mass;
  bool is_held;  ///< if not, the body's rigid motions are among the modes
};

struct Mode {
  double eigenvalue;
  Array<double> shape;  ///< by dof

  /// sqrt(lambda) / 2 pi
  double frequency() const;
};

/// The lowest pairs of K u = lambda M u. As in cm, each shape has unit length over the unknowns,
/// and a sum that is not negative.
std::vector<Mode> lowest_modes(const System& system, const Constraints& constraints,
                               const ModeRequest& request, const SolverSettings& settings,
                               const Warn& warn);

}  // namespace femish
