#pragma once

#include "mesh/rearrange.hpp"

namespace femish {

/// Data points, their projections and the fit.
struct Fitting {
  /// The mesh has other elements. Must not throw.
  void forget_mesh() {}

  /// The same elements have moved or renumbered nodes. Must not throw.
  void follow_nodes(const NewOfOld& /*new_of_old*/) {}
};

}  // namespace femish
