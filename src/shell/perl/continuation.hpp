#pragma once

#include <string_view>

namespace femish {

/// How a line ends when its statement could be complete.
enum class LineEnd {
  value,
  subscript,  ///< a } or ], which another subscript could follow
  function,   ///< a bare word, which could take arguments
  lone_return,
};

/// Whether `code`, the rest of the script from the next line on, goes on with that statement.
/// If it could as well start one of its own, it does.
bool continues_statement(LineEnd end, std::string_view code);

/// Whether `code` starts with an `if` or the like, and ends too soon to show if a block follows.
bool may_yet_open_block(std::string_view code);

}  // namespace femish
