#pragma once

#include "physics/finite/patch.hpp"

namespace femish::finite {

/// One element's residual and tangent, with respect to its parameters. Give each thread its own.
class ElementEquations {
 public:
  explicit ElementEquations(const Body& body) : body_(body) {}

  /// Starts an element, with its stresses and its constraint. `changes` are by dof, from the
  /// undeformed body. `tensions` are by point.
  void start(const Patch& patch, std::span<const double> changes, std::span<const double> tensions,
             bool with_tangent);

  /// Adds a pressure on one of its sides, given at the points of that side's patch.
  void add_pressure(const Patch& patch, const Side& side, std::span<const double> pressures);

  std::span<const double> residual() const { return residual_; }
  const double* tangent_row(Index row) const { return tangent_.data() + Offset{row} * width_; }

  /// The Gauss points at which J is not positive, and the greatest J.
  int inverted_count() const { return inverted_count_; }
  double greatest_swelling() const { return greatest_swelling_; }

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
  bool with_tangent_ = false;
  Index width_ = 0;
  int inverted_count_ = 0;
  double greatest_swelling_ = 0;
  std::vector<double> changes_;
  std::vector<Integrand> integrands_;
  std::vector<const double*> test_functions_;
  std::vector<double> flux_rates_;
  std::vector<double> residual_;
  std::vector<double> tangent_;
};

}  // namespace femish::finite
