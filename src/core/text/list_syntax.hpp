#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/index.hpp"

namespace femish {

/// Lists are items separated by commas or blanks. An item is a number, a range A..B or A..B:STEP,
/// or a group name: `1..9:2,apex`. Ranges include both ends; order and repeats are kept.

/// No list may expand to more than this.
inline constexpr Offset longest_list = 100'000'000;

/// Calls `number` for each number, ranges expanded, and `name` for each name, in order.
void walk_list(std::string_view text, const std::function<void(Index)>& number,
               const std::function<void(const std::string&)>& name);

/// Lists without names.
std::vector<Index> parse_integers(std::string_view text);
std::vector<double> parse_reals(std::string_view text);

}  // namespace femish
