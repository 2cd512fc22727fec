#pragma once

#include <string_view>

namespace femish {

/// The instruction sets that hot kernels are compiled for, narrowest first. One binary holds all
/// three and picks at run time.
enum class VectorUnit { portable, avx2, avx512 };

/// The widest unit that this processor has.
VectorUnit widest_vector_unit();

std::string_view name_of(VectorUnit unit);

}  // namespace femish
