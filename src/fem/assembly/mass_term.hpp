#pragma once

#include "fem/problem/equation.hpp"

namespace femish {

/// M_ij = integral of weight N_i N_j, for each component, and times any thickness. The weight must
/// be positive, unless it `may_vanish`.
Term mass_term(const Discretisation& on, const Property& weight, bool may_vanish = false);

}  // namespace femish
