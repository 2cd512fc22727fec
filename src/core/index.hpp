#pragma once

#include <cstdint>
#include <vector>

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

/// 0, 1, ... count - 1
inline std::vector<Index> first_indices(Index count) {
  std::vector<Index> indices(count);
  for (Index index = 0; index < count; ++index) indices[index] = index;
  return indices;
}

}  // namespace femish
