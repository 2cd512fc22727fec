#pragma once

#include "fem/assembly/term.hpp"
#include "physics/finite_elasticity/patch.hpp"

namespace femish::finite {

/// One element's residual and tangent, with respect to its parameters. Give each thread its own.
class ElementEquations {
 public:
  explicit ElementEquations(const Body& body) : body_(body) {}

  /// Starts on an element's equations, with its stresses and its constraint. Their values are
  /// changes from the undeformed body. `tensions` are by point.
  void start(const Patch& patch, std::span<const double> tensions, LocalEquations& local);

  /// Adds a pressure on one of its sides, given at the points of that side's patch.
  void add_pressure(const Patch& patch, const Side& side, std::span<const double> pressures);

  /// Adds the body force that is minus the density times `gravity`.
  void add_weight(const Patch& patch, const Point& gravity);

  /// The Gauss points at which J is not positive, and the greatest J.
  int inverted_count() const { return inverted_count_; }
  double greatest_volume_ratio() const { return greatest_volume_ratio_; }

 private:
  /// Which entries of PointFields an integral involves, for each coordinate and for the pressure.
  struct Entries {
    int first;
    int last;
    bool has_pressure;
  };

  template <class InCartesian>
  void evaluate(const Patch& patch, InCartesian in_cartesian);
  void integrate(const Patch& patch, Entries entries);
  void differentiate(const Patch& patch, int point, const PointFields& tangent, double* row) const;

  Body body_;
  LocalEquations* local_ = nullptr;
  bool with_tangent_ = false;
  Index width_ = 0;
  int inverted_count_ = 0;
  double greatest_volume_ratio_ = 0;
  std::vector<Integrand> integrands_;
  std::vector<const double*> test_functions_;
  std::vector<double> flux_rates_;
};

}  // namespace femish::finite
