#pragma once

#include "fem/assembly/system.hpp"
#include "fem/solving/linear_solver.hpp"

namespace femish {

/// The equations of a steady solve, or of one time step, for a change x from a state u0:
///
///     A x + weight N(u0 + x) = b
///
/// All are by dof. N is the nonlinear part of the system.
struct Increment {
  const System& system;
  const BlockMatrix& matrix;      ///< A
  std::span<const double> load;   ///< b
  std::span<const double> start;  ///< u0; empty for 0
  double weight = 1;
};

/// Replaces b by x, where N is 0 and the solver has been prepared for A. The fixed dofs go from
/// `start`, or from 0 if that is null, to their values.
void solve_linear(const BlockMatrix& matrix, const Constraints& constraints,
                  const Array<double>* start, LinearSolver& solver, std::span<double> values);

/// By Newton's method, from a guess at x that has its fixed values. It stops when the next update
/// would be within the solver's tolerance, or 1e-10, of the largest u, and throws if none is.
/// Returns the number of iterations.
int solve_nonlinear(const Increment& increment, const Constraints& constraints,
                    LinearSolver& solver, std::span<double> change);

/// A guess for a steady problem, which has nothing else to start from: g, and elsewhere the one
/// value, to a factor of two, at which as much leaves the body as enters it.
Array<double> uniform_guess(const Increment& increment, const Constraints& constraints);

}  // namespace femish
