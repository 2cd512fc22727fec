#include "procedures/theta_method.hpp"

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {

ThetaMethod::ThetaMethod(TransientRun& run, double theta, MatrixTraits::Use use)
    : run_(run),
      theta_(theta),
      matrices_vary_(run.on.problem.matrices_vary_in_time()),
      load_varies_(run.on.problem.load_varies_in_time()),
      fixed_values_vary_(run.on.problem.fixed_values_vary_in_time()),
      system_(run.on),
      traits_{system_->is_definite(),
              system_->is_linear() && !matrices_vary_ ? use : MatrixTraits::Use::tangent, run.on},
      stiffness_(std::move(run.pattern)),
      load_(zeros<double>(run.on.space.size())) {
  stiffness_.allocate_values();
  system_->add_linear({&stiffness_, load_}, run.check_elements);
}

void ThetaMethod::move_to(double time) {
  if (time == system_->on().time || !(matrices_vary_ || load_varies_)) return;
  system_.emplace(run_.on.at(time));
  std::ranges::fill(load_, 0);
  if (matrices_vary_) std::ranges::fill(stiffness_.values, 0);
  system_->add_linear({matrices_vary_ ? &stiffness_ : nullptr, load_});
}

// sums += weight (f - K u)
void ThetaMethod::add_linear_rate(std::span<const double> values, double weight,
                                  std::span<double> sums) const {
  Array<double> flow = zeros<double>(size_of(sums));
  multiply(stiffness_, values, flow);
  for_each_index(size_of(sums), [&](Index i) { sums[i] += weight * (load_[i] - flow[i]); });
}

// Error control halves and doubles the step, so the last few lengths come round again.
ThetaMethod::Stepper& ThetaMethod::stepper_for(double length, double end) {
  auto stepper = std::ranges::find(steppers_, length, &Stepper::length);
  if (stepper != steppers_.end() && !matrices_vary_) return *stepper;
  if (matrices_vary_ && !steppers_.empty()) {
    stepper = steppers_.begin();
  } else {
    if (steppers_.size() == 4) steppers_.pop_front();
    stepper = steppers_.emplace(steppers_.end());
    stepper->matrix = {{stiffness_.row_count, stiffness_.column_count, stiffness_.row_index,
                        stiffness_.column_index},
                       stiffness_.block_size};
    stepper->matrix.allocate_values();
    stepper->solver.emplace(run_.settings, traits_, run_.constraints,
                            LinearSolver::Reports{&run_.record, run_.warn});
  }
  stepper->length = length;
  BlockMatrix& matrix = stepper->matrix;
  for_each_range(matrix.point_count(), 4096, [&](Index begin, Index end_point) {
    const Offset area = matrix.block_area();
    for (Offset k = matrix.first_block(begin) * area; k < matrix.first_block(end_point) * area; ++k)
      matrix.values[k] = theta_ * stiffness_.values[k];
  });
  const Sums mass{.matrix = &matrix, .weight = 1 / length};
  if (matrices_vary_) {
    System(run_.on.at(end - (1 - theta_) * length)).add_inertia(mass);
  } else {
    system_->add_inertia(mass);
  }
  if (system_->is_linear()) {
    if (!stepper->solver->prepare(matrix))
      throw Error("The matrix is singular").to_fix("check the capacity and conductivity");
    ++run_.counts.factorisations;
  }
  return *stepper;
}

TransientState ThetaMethod::step(const TransientState& from, double length, double end) {
  check_interrupt();
  Array<double> load = zeros<double>(run_.on.space.size());
  const bool is_constant = !matrices_vary_ && !load_varies_;
  if (theta_ < 1) {
    move_to(from.time);
    if (!is_constant) add_linear_rate(from.values, 1 - theta_, load);
    system_->add_nonlinear({nullptr, load, from.values, 1 - theta_});
  }
  move_to(end);
  add_linear_rate(from.values, is_constant ? 1 : theta_, load);
  Stepper& stepper = stepper_for(length, end);

  Constraints& constraints = run_.constraints;
  if (fixed_values_vary_) constraints = constraints_of(run_.on.at(end));
  Array<double> change;
  if (system_->is_linear()) {
    change = std::move(load);
    solve_linear(stepper.matrix, constraints, &from.values, *stepper.solver, change);
  } else {
    change = from.values;
    constraints.put_fixed_values(change);
    std::ranges::transform(change, from.values, change.begin(), std::minus());
    run_.counts.factorisations +=
        solve_nonlinear({*system_, stepper.matrix, load, from.values, theta_}, constraints,
                        *stepper.solver, change);
  }

  TransientState to{end, from.values, std::move(change), (1 - theta_) * length, length};
  for_each_index(constraints.size(), [&](Index dof) {
    to.values[dof] += to.rates[dof];
    to.rates[dof] /= length;
  });
  constraints.put_fixed_values(to.values);
  return to;
}

}  // namespace femish
