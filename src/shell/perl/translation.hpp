#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace femish {

/// The lines of a statement at the top level of a script, or a line with no code.
struct Statement {
  int first_line;
  int last_line;
  std::string perl;  ///< line for line, so that Perl's line numbers are the script's
};

struct Translation {
  std::vector<Statement> statements;
  bool is_complete = true;  ///< false if the last statement wants more lines
};

enum class Lexicals {
  as_in_perl,
  outlive_the_line,  ///< at a prompt, where `my` outside a block makes a global
};

/// Turns a script into plain Perl: commands become calls, A..B:STEP becomes a list, and a line gets
/// the semicolon it lacks unless it is plainly unfinished or the next line plainly continues it.
/// `script` must end with a newline.
Translation translate_script(std::string_view script, int first_line, Lexicals lexicals);

}  // namespace femish
