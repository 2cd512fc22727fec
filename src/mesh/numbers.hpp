#pragma once

#include <span>
#include <vector>

#include "core/index.hpp"

namespace femish {

// Users know nodes and elements by their numbers, which ascend with their indices.

/// 0 if there are none.
inline Index highest_number(std::span<const Index> numbers) {
  return numbers.empty() ? 0 : numbers.back();
}

inline std::vector<Index> numbers_of(std::span<const Index> numbers,
                                     std::span<const Index> indices) {
  std::vector<Index> result;
  result.reserve(indices.size());
  for (const Index index : indices) result.push_back(numbers[index]);
  return result;
}

}  // namespace femish
