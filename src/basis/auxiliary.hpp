#pragma once

#include "basis/basis.hpp"

namespace femish {

/// Whether the parameter is no part of the interpolant, but stores the pressure on a face: 0 for
/// xi3 = 0, 1 for xi3 = 1, and otherwise -1.
int loaded_face(const Auxiliary& auxiliary, int parameter);

/// What an element parameter multiplies: a product of one polynomial for each direction. Throws
/// for Fourier functions, and for degrees that cm does not define.
double auxiliary_function(const Auxiliary& auxiliary, int parameter, const Xi& xi);

}  // namespace femish
