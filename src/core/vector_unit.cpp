#include "core/vector_unit.hpp"

#include <array>

namespace femish {

VectorUnit widest_vector_unit() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return VectorUnit::avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return VectorUnit::avx2;
#endif
  return VectorUnit::portable;
}

std::string_view name_of(VectorUnit unit) {
  constexpr std::array<std::string_view, 3> names{"portable", "avx2", "avx512"};
  return names[static_cast<int>(unit)];
}

}  // namespace femish
