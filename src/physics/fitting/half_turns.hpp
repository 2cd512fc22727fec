#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/point.hpp"

namespace femish {

/// Measured directions, for which z and z + pi are the same. Each array is by point.
struct MeasuredAngles {
  std::vector<Point> positions;
  std::vector<double> weights;
  std::vector<double> angles;
  std::vector<double> start;  ///< what the fitted variable gives there before the fit
};

/// Fits the variable, from its start, to these angles as they stand. Returns u - z at each point.
using AngleFit = std::function<std::vector<double>(std::span<const double> angles)>;

/// Adds to each angle the multiple of pi that lets the variable fit best. The angles turn only as
/// a whole, towards any start, if the fit to them misses none by more than pi/4, since sparse data
/// cannot show which way a fibre turns between them. The last call of `fit` is the result, and its
/// residuals are returned.
std::vector<double> fit_up_to_half_turns(const MeasuredAngles& measured, const AngleFit& fit);

}  // namespace femish
