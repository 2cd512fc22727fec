#pragma once

#include "solvers/multigrid/aggregation.hpp"
#include "solvers/multigrid/prolongation.hpp"

namespace femish {

struct Coarsening {
  Prolongation prolongation;
  NearNullSpace space;  ///< of the coarse level
};

/// P = (I - damping D^-1 A) T, where T cuts the modes B into a piece for each aggregate. `scales`
/// is D^-1/2, with zeros in the rows that are fixed, and B must be zero there too.
///
/// A point does not interpolate from an aggregate that it is only weakly coupled with. That share
/// goes to its own aggregate, whose modes extend to the neighbour, so that P still reproduces B.
Coarsening smoothed_aggregation(const BlockMatrix& matrix, std::span<const double> scales,
                                const NearNullSpace& space, const Aggregates& aggregates,
                                double damping);

}  // namespace femish
