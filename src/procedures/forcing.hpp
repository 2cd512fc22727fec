#pragma once

#include <string>
#include <vector>

#include "fem/problem/equation.hpp"

namespace femish {

/// How a problem's formulas vary over a run, sampled more finely than it will be stepped. A step
/// sees them only at its ends, so this is the one way to know of a pulse between.
class Forcing {
 public:
  /// At about this interval, and at up to `most_places` places for each formula. The interval is
  /// lengthened if there would be more than `most_evaluations`.
  Forcing(const Discretisation& on, double finish, double interval, Index most_places,
          double most_evaluations);

  bool is_constant() const { return signals_.empty(); }
  double interval() const { return interval_; }

  /// Whether each formula keeps to the parabola through a step's ends and middle, within this
  /// fraction of its whole range.
  bool is_smooth(double from, double to, double tolerance) const;

  /// A formula that goes far beyond its values at both ends of a step, and where; or nothing.
  std::optional<std::pair<std::string, double>> pulse_within(double from, double to) const;

 private:
  /// One formula, as a weighted sum over its places.
  struct Signal {
    Expression formula;
    std::vector<Point> places;
    std::vector<double> samples;
    double range = 0;

    double operator()(double time) const;
  };

  /// Calls `visit(time, value)` for the samples strictly within a step.
  template <class Visit>
  void for_each_within(const Signal& signal, double from, double to, Visit visit) const;

  double start_;
  double interval_;
  std::vector<Signal> signals_;
};

}  // namespace femish
