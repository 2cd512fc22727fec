#pragma once

#include "physics/finite/state.hpp"
#include "physics/finite/tangent_matrix.hpp"

namespace femish::finite {

/// How far one state is from equilibrium.
struct Balance {
  std::vector<double> residual;  ///< by dof
  double force_scale = 0;        ///< the sum of the sizes of the elements' forces
  std::vector<Index> inverted;   ///< the element of each Gauss point where J is not positive
  double greatest_swelling = 0;  ///< J

  bool is_finite() const;
};

/// Sums the elements' equations, on all threads, and in an order that does not depend on them.
class Assembler {
 public:
  Assembler(const Body& body, const Unknowns& unknowns);

  /// `changes` are by dof, from the undeformed body.
  Balance balance(std::span<const double> changes, const Loads& loads);

  /// Also fills in the tangent. The residual is extrapolated with it by `pending`, which is by dof.
  Balance linearise(std::span<const double> changes, const Loads& loads,
                    std::span<const double> pending, TangentMatrix& tangent);

  /// The Gauss points at which J is not positive.
  std::size_t inverted_count(std::span<const double> changes) const;

  /// At full activation, in the order of Loads::tensions.
  std::vector<double> tensions() const;

  double volume() const { return volume_; }
  bool has_mismatched_rules() const { return maker_.has_mismatched_rules(); }

 private:
  struct LoadedSide {
    Side side;
    Patch patch;
  };

  void colour(const Unknowns& unknowns);
  Balance sum(std::span<const double> changes, const Loads& loads, std::span<const double> pending,
              TangentMatrix* tangent);
  void add_dead_loads(const Loads& loads, std::vector<double>& residual) const;

  Body body_;
  PatchMaker maker_;
  std::vector<Patch> patches_;
  std::vector<Offset> first_points_;
  std::map<ElementSide, LoadedSide> sides_;
  std::vector<std::vector<Index>> colours_;  ///< places of elements that share no unknown
  std::vector<ElementEquations> workers_;    ///< one for each thread
  double volume_ = 0;
};

}  // namespace femish::finite
