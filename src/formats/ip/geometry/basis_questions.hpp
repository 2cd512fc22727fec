#pragma once

#include "basis/basis.hpp"
#include "core/text/dialogue.hpp"

namespace femish {

// The parts of an .ipbase. `previous`, the basis before this one or null, supplies some defaults.

void ask_tensor_product(Dialogue& dialogue, Basis& basis, const Basis* previous);
void ask_simplex_or_sector(Dialogue& dialogue, Basis& basis, const Basis* previous);

void ask_dimension(Dialogue& dialogue, Basis& basis, int fallback, int least = 1);
void ask_gauss_count(Dialogue& dialogue, Basis& basis, int direction, const Basis* previous);
void ask_cross_derivatives(Dialogue& dialogue, Basis& basis);

}  // namespace femish
