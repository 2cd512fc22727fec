#pragma once

#include "core/vector_unit.hpp"

// Include this in source files only.

namespace femish {
namespace compiled_for {

template <class Body>
[[gnu::flatten]] void portable(Body& body) {
  body();
}

#ifdef __x86_64__
template <class Body>
[[gnu::target("avx2,fma"), gnu::flatten]] void avx2(Body& body) {
  body();
}

template <class Body>
[[gnu::target("avx512f,fma"), gnu::flatten]] void avx512(Body& body) {
  body();
}
#endif

}  // namespace compiled_for

/// Runs `body`, and all that can be inlined into it, as compiled for this processor's widest unit.
template <class Body>
void vectorised(Body body) {
#ifdef __x86_64__
  const VectorUnit unit = widest_vector_unit();
  if (unit == VectorUnit::avx512) return compiled_for::avx512(body);
  if (unit == VectorUnit::avx2) return compiled_for::avx2(body);
#endif
  compiled_for::portable(body);
}

}  // namespace femish
