#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "core/error.hpp"

namespace femish {

/// In bytes, of a line of any file and of a command after substitution. It holds a list of seven
/// million node numbers.
inline constexpr std::size_t longest_line = std::size_t{64} << 20;

/// Standard input is read a byte at a time, so as to leave the rest for a script, which is slow.
inline constexpr std::size_t longest_piped_line = std::size_t{1} << 20;

inline Error line_too_long(std::size_t limit = longest_line) {
  return Error("A line is longer than " + std::to_string(limit) + " bytes")
      .to_fix("check that this is the text meant; shorten a list with ranges or groups");
}

}  // namespace femish
