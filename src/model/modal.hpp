#pragma once

#include "model/analysis.hpp"

namespace femish {

/// The lowest free vibrations. As in cm, each shape has unit length over the unknowns, and a sum
/// that is not negative. A body that is not held has its rigid motions among them.
Solution solve_for_modes(Model& model, const Warn& warn);

/// sqrt(lambda) / 2 pi
double frequency_of(double eigenvalue);

}  // namespace femish
