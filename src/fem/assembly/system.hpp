#pragma once

#include "fem/assembly/assembler.hpp"
#include "fem/dofs/constraints.hpp"
#include "fem/problem/equation.hpp"

namespace femish {

/// What enters through the boundary at each dof, and the part of that which conditions apply.
/// The two differ, by the reaction, only where a value is fixed.
struct BoundaryForces {
  Array<double> total;
  Array<double> applied;
};

/// A problem's terms at one time, which sum to
///
///     M du/dt + K u - f + N(u) = 0
///
/// N holds whatever is nonlinear. In a vibration, M multiplies the acceleration.
class System {
 public:
  explicit System(const Discretisation& on) : System(on, on.space.stencils()) {}
  /// Over only some of the space's elements.
  System(const Discretisation& on, Stencils stencils);

  const Discretisation& on() const { return on_; }
  /// The equation's own, and then those of the conditions. M is not among them.
  std::span<const Term> terms() const { return terms_; }
  std::span<const Term> inertia() const { return inertia_; }

  bool is_linear() const;
  /// Whether the matrix is symmetric and positive definite, once the body is held.
  bool is_definite() const;

  /// That of K, M and dN/du.
  BlockMatrix pattern() const;

  /// Adds K and f. `check_elements` is called unless all are plainly sound. This and the next throw
  /// if the sums are not finite.
  void add_linear(const Sums& sums, const std::function<void()>& check_elements = {}) const;
  /// Adds M. It throws for an equation that has none.
  void add_inertia(const Sums& sums) const;
  /// Adds dN/du and -N.
  void add_nonlinear(const Sums& sums) const;

  /// The part of f - N that comes from within the body, given the solution.
  Array<double> body_load(std::span<const double> values) const;
  /// The force or flux that the conditions apply at each dof, given the solution.
  Array<double> applied_forces(std::span<const double> values) const;
  /// `rates` may be empty.
  BoundaryForces boundary_forces(const Constraints& constraints, std::span<const double> values,
                                 std::span<const double> rates) const;

  /// Lets each term warn of a solution.
  void review(std::span<const double> values, const Warn& warn) const;

 private:
  std::span<const Term> body() const { return terms().first(body_count_); }

  Discretisation on_;
  Assembler assembler_;
  std::vector<Term> terms_;
  std::vector<Term> inertia_;
  std::size_t body_count_;
};

}  // namespace femish
