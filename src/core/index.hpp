#pragma once

#include <cstdint>

namespace femish {

/// The position of a node, element, dof, row or column, from 0. Users see numbers from 1.
using Index = std::int32_t;

/// A position in an array that can pass 2^31 entries, such as a matrix's values.
using Offset = std::int64_t;

inline constexpr Index no_index = -1;

template <class Container>
constexpr Index size_of(const Container& container) {
  return static_cast<Index>(container.size());
}

}  // namespace femish
