#pragma once

#include <span>
#include <vector>

#include "core/index.hpp"

namespace femish {

/// For each index below `count`, whether it is among the members.
inline std::vector<bool> marked(std::span<const Index> members, Index count) {
  std::vector<bool> is_member(count);
  for (const Index member : members) is_member[member] = true;
  return is_member;
}

/// The first appearance of each, in the order given.
inline std::vector<Index> without_repeats(std::span<const Index> members, Index count) {
  std::vector<bool> is_seen(count);
  std::vector<Index> distinct;
  for (const Index member : members) {
    if (!is_seen[member]) distinct.push_back(member);
    is_seen[member] = true;
  }
  return distinct;
}

}  // namespace femish
