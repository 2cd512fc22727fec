#pragma once

#include <initializer_list>
#include <limits>
#include <map>
#include <string>
#include <string_view>

#include "core/text/text_file.hpp"

namespace femish::ex {

/// Walks an EX file, which is in free format: line ends count as blanks, except after a name, and
/// a line that starts with ! is a comment, unless it is a directive.
class Scanner {
 public:
  explicit Scanner(TextFile& file) : file_(file) {}

  /// Of the format: 1 unless the file says otherwise.
  int version() const { return version_; }
  void set_version(int version) { version_ = version; }

  bool at_end();
  bool at_digit();
  bool at_signed_digit();

  /// Whether the line that comes next has `text` in what is left of it.
  bool line_holds(std::string_view text);

  /// Passes `keyword` if it comes next, in any case and with any blanks.
  bool accept(std::string_view keyword);
  void expect(std::string_view keyword);

  /// Passes `mark` if it comes next on this line.
  bool accept_here(char mark);

  /// The text before the next `mark` on this line, which is passed too.
  std::string_view until(char mark, std::string_view what);
  std::string_view rest_of_line();
  std::string_view word(std::string_view what);

  /// Just after "(", the text up to its partner on this line, which is passed too.
  std::string_view bracketed();

  /// Passes a word, or text in quotes, which may run over several lines.
  void pass_text();

  /// The rest of the line as `key=value, key="value"`.
  using Pairs = std::map<std::string, std::string>;
  Pairs pairs(std::initializer_list<std::string_view> known);

  /// The keys that were not known, each with its first place.
  const Pairs& unknown_keys() const { return unknown_keys_; }

  /// `what` describes the number in an error.
  Index integer(std::string_view what, Index least = 0,
                Index most = std::numeric_limits<Index>::max());
  double real(std::string_view what);

  /// The integer after a keyword, such as "#Nodes=".
  Index count(std::string_view keyword, Index least = 0,
              Index most = std::numeric_limits<Index>::max());

  Error unexpected(std::string_view what);

  /// Whether the file stops, with no line end, in a number that is shorter than the one before it.
  /// A real counts only after one with an exponent, since people type reals of any length.
  bool seems_cut_off() const { return seems_cut_off_; }

 private:
  void note_number(std::string_view text, bool is_real);

  TextFile& file_;
  int version_ = 1;
  std::string_view rest_;
  Pairs unknown_keys_;
  std::size_t usual_width_ = 0;  ///< of the last number, without its sign; 0 if it sets no pattern
  bool was_real_ = false;
  bool seems_cut_off_ = false;
};

}  // namespace femish::ex
