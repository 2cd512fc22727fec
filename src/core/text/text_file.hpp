#pragma once

#include <string>
#include <string_view>

#include "core/error.hpp"
#include "core/index.hpp"

namespace femish {

/// Bytes as editors save them, as UTF-8 with every line ended by '\n'. Takes UTF-16 and UTF-32,
/// with or without a byte-order mark, and CRLF or CR line ends.
std::string decoded_text(std::string bytes);

/// The one way in for every file that femish reads: decoded whole, then walked line by line.
class TextFile {
 public:
  static TextFile open(const std::string& path);
  TextFile(std::string name, std::string bytes);

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }

  /// Removes what a terminal's colours leave in copied or redirected output, and goes back to the
  /// start. It is for data, since a script may mean to print such codes.
  void drop_colour_codes();

  /// Moves to the next line; false at the end of the file.
  bool next_line();
  std::string_view line() const { return text().substr(at_.start, at_.length); }
  Offset line_number() const { return at_.number; }

  /// Whether this is the last line and had no line break, as when a file is cut short.
  bool is_unfinished_line() const {
    return !ends_in_break_ && at_.start + at_.length + 1 == text_.size();
  }

  struct Position {
    Offset number = 0;
    std::size_t start = 0;
    std::size_t length = 0;
  };
  Position position() const { return at_; }
  void return_to(Position position) { at_ = position; }

  /// "NAME:LINE: the line's text"
  std::string place() const;

  /// Runs `body`, adding the line that it had reached to any error.
  template <class Body>
  decltype(auto) with_place(Body&& body) {
    try {
      return body();
    } catch (Error& error) {
      throw std::move(error).at(place());
    }
  }

 private:
  std::string name_;
  bool ends_in_break_;
  std::string text_;
  Position at_;
};

}  // namespace femish
