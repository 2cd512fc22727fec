#pragma once

#include <functional>

#include "physics/laws/jet.hpp"

namespace femish::finite {

/// A smooth function of one number of the order of 1, such as a strain, written in jets.
using ScalarFunction = std::function<Jet(const Jet&)>;

// A single eigenvalue has no derivative where it meets another, as all do in the reference state.
// These two are smooth there, and their derivatives stay accurate nearby.

/// The sum of f over the eigenvalues. Ogden's energy is that of mu / alpha (1 + 2 E)^(alpha / 2).
Jet principal_sum(const Symmetric<Jet>& tensor, const ScalarFunction& f);

/// The tensor with the same eigenvectors, and f of each eigenvalue. Hencky's strain is that of
/// log(1 + 2 E) / 2.
Symmetric<Jet> tensor_function(const Symmetric<Jet>& tensor, const ScalarFunction& f);

}  // namespace femish::finite
