#pragma once

#include <functional>

#include "fem/dofs/space.hpp"
#include "fem/problem/problem.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {

using SetDof = std::function<void(Index dof, double value)>;

/// Fixing the values at a Hermite side's nodes does not fix the side: its derivatives along the
/// side must be fixed too.
class FaceDerivatives {
 public:
  FaceDerivatives(const Mesh& mesh, const Problem& problem, const Space& space);

  /// Sets those of every side whose nodes the condition all holds. An inner side that only spans a
  /// thin body, from one fixed surface to another, is left free.
  void set(const NodeCondition& condition, double time, const SetDof& set) const;

 private:
  const Mesh& mesh_;
  const Problem& problem_;
  const Space& space_;
  std::optional<Topology> topology_;  ///< none if there is nothing to set
  std::vector<bool> is_outer_;        ///< by node
  std::vector<std::vector<Side>> sides_;
};

/// Sets every derivative at the condition's nodes.
void set_all_derivatives(const Mesh& mesh, const Problem& problem, const Space& space,
                         const NodeCondition& condition, double time, const SetDof& set);

}  // namespace femish
