#pragma once

#include <list>

#include "procedures/increment.hpp"
#include "procedures/time_steps.hpp"

namespace femish {

/// One step of M du/dt = r(u, t), where r = f - K u - N(u):
///
///     M du / dt = theta r(u0 + du, t1) + (1 - theta) r(u0, t0)
///
/// Only what varies in time is assembled again. It holds K and M / dt + theta K, but not M.
class ThetaMethod {
 public:
  ThetaMethod(TransientRun& run, double theta, MatrixTraits::Use use);

  TransientState step(const TransientState& from, double length, double end);

  const System& system() const { return *system_; }

 private:
  struct Stepper {
    double length;
    BlockMatrix matrix;
    std::optional<LinearSolver> solver;
  };

  void move_to(double time);
  void add_linear_rate(std::span<const double> values, double weight, std::span<double> sums) const;
  Stepper& stepper_for(double length, double end);

  const TransientRun& run_;
  double theta_;
  bool matrices_vary_;
  bool load_varies_;
  bool fixed_values_vary_;

  std::optional<System> system_;
  MatrixTraits traits_;
  BlockMatrix stiffness_;
  Array<double> load_;
  std::list<Stepper> steppers_;
};

}  // namespace femish
