#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <string>

#include "core/index.hpp"
#include "core/text/text.hpp"

namespace femish {

/// "node 7", or "nodes 1, 2 ... 10 and 5 more": the first few members, by their numbers.
inline std::string named_few(std::string_view noun, std::span<const Index> numbers,
                             std::span<const Index> members) {
  constexpr std::size_t most_named = 10;
  std::vector<std::string> names;
  for (const Index member : members.first(std::min(members.size(), most_named)))
    names.push_back(std::to_string(numbers[member]));
  const std::size_t unnamed = members.size() - names.size();
  return fmt::format("{}{} {}{}", noun, members.size() == 1 ? "" : "s", joined(names, ", "),
                     unnamed > 0 ? fmt::format(" and {} more", unnamed) : "");
}

}  // namespace femish
