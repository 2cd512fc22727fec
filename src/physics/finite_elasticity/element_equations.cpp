#include "physics/finite_elasticity/element_equations.hpp"

#include <algorithm>

#include "basis/side_sense.hpp"
#include "solvers/frontal/block_product.hpp"

namespace femish::finite {

void ElementEquations::start(const Patch& patch, std::span<const double> tensions,
                             LocalEquations& local) {
  local_ = &local;
  with_tangent_ = !local.matrix.empty();
  local.stride = width_ = padded_width(size_of(local.values));
  if (with_tangent_) local.matrix.resize(local.size() * width_);
  inverted_count_ = 0;
  greatest_volume_ratio_ = 0;

  const double slope = body_.activation != nullptr ? body_.activation->slope : 0;
  evaluate(patch, [&](int point, const PointFields& fields) {
    const ReferencePoint& reference = patch.points[point];
    const double volume_ratio = reference.volume_ratio(fields);
    if (volume_ratio <= 0) ++inverted_count_;
    greatest_volume_ratio_ = std::max(greatest_volume_ratio_, volume_ratio);
    return stress_integrand(
        fields, reference.to_xi, reference.volume, body_.material.law,
        {patch.constants_at(point), 0, tensions[point], slope, body_.material.bulk_penalty},
        with_tangent_);
  });
  integrate(patch, {body_.system().is_cartesian() ? 1 : 0, 3, patch.width(pressure_variable) > 0});
}

void ElementEquations::add_pressure(const Patch& patch, const Side& side,
                                    std::span<const double> pressures) {
  // The points of a side agree on the element's handedness, but for any that lie on an axis.
  double handedness = 0;
  for (const ReferencePoint& point : patch.points)
    handedness += std::copysign(point.volume, point.weight);
  const double sense = std::copysign(1.0, handedness) * outward_sense(side);
  evaluate(patch, [&](int point, const PointFields& fields) {
    return pressure_integrand(fields, side,
                              sense * std::abs(patch.points[point].weight) * pressures[point]);
  });
  integrate(patch, {0, 0, false});
}

void ElementEquations::add_weight(const Patch& patch, const Point& gravity) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int point = 0; point < size_of(patch.points) && gravity[axis] != 0; ++point) {
      const double weight =
          gravity[axis] * patch.points[point].density * patch.points[point].volume;
      const double* function = patch.shapes(point, 4 * axis);
      for (Index i = patch.starts[axis]; i < patch.starts[axis + 1]; ++i)
        local_->load[i] -= weight * *function++;
    }
  }
}

template <class InCartesian>
void ElementEquations::evaluate(const Patch& patch, InCartesian in_cartesian) {
  integrands_.resize(std::max(integrands_.size(), patch.points.size()));
  for (int point = 0; point < size_of(patch.points); ++point) {
    const PointFields fields = patch.fields(point, local_->values);
    if (body_.system().is_cartesian()) {
      integrands_[point] = in_cartesian(point, fields);
    } else {
      const Chart chart(body_.system(), fields);
      integrands_[point] = chart.pulled_back(in_cartesian(point, chart.cartesian()));
    }
  }
}

// One variable's rows of the tangent are a single product: its test functions at every point,
// times the rates at which their fluxes change with the parameters.
void ElementEquations::integrate(const Patch& patch, Entries entries) {
  flux_rates_.resize(with_tangent_ ? 4 * patch.points.size() * width_ : 0);
  for (int variable = 0; variable < (entries.has_pressure ? 4 : 3); ++variable) {
    const bool is_pressure = variable == pressure_variable;
    const int first = 4 * variable + (is_pressure ? 0 : entries.first);
    const int last = 4 * variable + (is_pressure ? 0 : entries.last);
    const Index height = patch.width(variable);
    double* load = local_->load.data() + patch.starts[variable];
    test_functions_.clear();
    for (int point = 0; point < size_of(patch.points); ++point) {
      for (int entry = first; entry <= last; ++entry) {
        const double* functions = patch.shapes(point, entry);
        const double flux = integrands_[point].flux[entry];
        for (Index i = 0; i < height; ++i) load[i] -= flux * functions[i];
        if (!with_tangent_) continue;
        differentiate(patch, point, integrands_[point].tangent[entry],
                      &flux_rates_[test_functions_.size() * width_]);
        test_functions_.push_back(functions);
      }
    }
    if (!with_tangent_) continue;
    add({test_functions_, flux_rates_.data(), &local_->at(patch.starts[variable], 0), height,
         width_, width_});
  }
}

void ElementEquations::differentiate(const Patch& patch, int point, const PointFields& tangent,
                                     double* row) const {
  for (int axis = 0; axis < 3; ++axis) {
    const Offset count = patch.width(axis);
    const double* functions = patch.shapes(point, 4 * axis);
    const std::array weights{tangent[Offset{4} * axis], tangent[4 * axis + 1],
                             tangent[4 * axis + 2], tangent[4 * axis + 3]};
    for (Offset i = 0; i < count; ++i) {
      row[i] = weights[0] * functions[i] + weights[1] * functions[count + i] +
               weights[2] * functions[2 * count + i] + weights[3] * functions[3 * count + i];
    }
    row += count;
  }
  const double* functions = patch.shapes(point, pressure_entry);
  for (Index i = 0; i < patch.width(pressure_variable); ++i)
    row[i] = tangent[pressure_entry] * functions[i];
}

}  // namespace femish::finite
