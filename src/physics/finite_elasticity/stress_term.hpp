#pragma once

#include "fem/assembly/assembler.hpp"
#include "fem/dofs/constraints.hpp"
#include "physics/finite_elasticity/patch.hpp"
#include "physics/finite_elasticity/state.hpp"

namespace femish::finite {

/// How far one state is from equilibrium.
struct Balance {
  std::vector<double> residual;      ///< by dof
  double force_scale = 0;            ///< the sum of the sizes of the elements' forces
  std::vector<Index> inverted;       ///< the element of each Gauss point where J is not positive
  double greatest_volume_ratio = 0;  ///< J

  bool is_finite() const;
};

/// The term of finite elasticity: the stresses, the constraint on volume, and the loads, which may
/// follow the body. It keeps what no deformation changes.
class StressTerm {
 public:
  StressTerm(const Body& body, const Constraints& constraints);

  /// `changes` are by dof, from the undeformed body. It adds to the tangent, if one is given.
  Balance balance(std::span<const double> changes, const Loads& loads,
                  BlockMatrix* tangent = nullptr);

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

  Body body_;
  PatchMaker maker_;
  Assembler assembler_;
  std::vector<Patch> patches_;        ///< by element; empty outside the region
  std::vector<Offset> first_points_;  ///< by element
  std::vector<bool> is_movable_;      ///< by element: one of its coordinates has an unknown
  std::map<ElementSide, LoadedSide> sides_;
  double volume_ = 0;
};

}  // namespace femish::finite
