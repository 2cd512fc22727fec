#pragma once

#include <string>
#include <string_view>

namespace femish {

/// Whether a statement that starts so is a command, and not Perl.
bool starts_command(std::string_view statement);

struct CommandCall {
  std::string perl;    ///< an expression that substitutes the variables and runs the command
  std::size_t length;  ///< how much of the line the command took
};

/// Translates the command that starts `line`. It ends with the line, or before a closing brace, a
/// comment, a statement modifier such as `if $n`, or a `;` that plainly starts another statement.
///
/// Its pieces, between blanks, `;` and `=`, are substituted one by one:
///
///     1..9:2  -1.5  rcm            stay as they are
///     $n+1  1..$n  @a  "u_$n"      are evaluated, and the values joined with commas
///     cube_$n  $dir/$file          have their variables interpolated
CommandCall translate_command(std::string_view line);

}  // namespace femish
