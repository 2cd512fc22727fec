#pragma once

#include <algorithm>
#include <vector>

namespace femish {

/// Sorted, each once.
template <class Member>
std::vector<Member> ascending(std::vector<Member> members) {
  if (!std::is_sorted(members.begin(), members.end())) std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}

}  // namespace femish
