#pragma once

#include <functional>

#include "physics/fitting/fit.hpp"
#include "physics/fitting/projection.hpp"

namespace femish {

struct FitIteration {
  int most_rounds = 10;
  double tolerance = 1e-3;  ///< on the relative change in the RMS distance
  bool normalises = false;  ///< the first derivatives always, and not only where that helps

  /// Hears the RMS distance before the first round, and after each.
  std::function<void(int round, double distance)> report;
};

struct IteratedFit {
  std::vector<Site> sites;  ///< on the final geometry
  Index point_count = 0;    ///< in the last fit
  int rounds = 0;
  bool has_settled = false;
};

/// Each round fits the geometry, moves the nodes, updates the scale factors and repeats the
/// searches. Points that none of those covers keep their `sites`. `accept` is shown the result of
/// each round.
void iterate_fit(Mesh mesh, const Fit& fit, const DataPoints& data, std::vector<Site> sites,
                 std::span<const Search> searches, const VersionMapping* mapping,
                 const FitIteration& iteration,
                 const std::function<void(const Mesh&, const IteratedFit&)>& accept);

}  // namespace femish
