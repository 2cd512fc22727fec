#pragma once

#include <memory>
#include <optional>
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

enum class Lexicals {
  as_in_perl,
  outlive_the_line,  ///< at a prompt, where `my` outside a block makes a global
};

/// Turns a script into plain Perl: commands become calls, A..B:STEP becomes a list, and a line gets
/// the semicolon it lacks unless it is plainly unfinished or the next line plainly continues it.
/// `script` must end with a newline.
std::vector<Statement> translate_script(std::string_view script, int first_line, Lexicals lexicals);

/// Gathers typed lines until they end a statement. A new line is not read with all those before it,
/// so that a long block takes time in proportion to its length.
class TypedLines {
 public:
  TypedLines();
  ~TypedLines();

  /// False if the statement wants more lines.
  bool add(std::string_view line);

  const std::string& text() const { return text_; }

 private:
  struct Bookmark;

  std::string text_;
  std::unique_ptr<Bookmark> bookmark_;  ///< where reading starts again
  std::optional<std::string> awaited_;  ///< what could end the quotation that is open
};

}  // namespace femish
