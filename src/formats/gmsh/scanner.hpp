#pragma once

#include <string>
#include <string_view>

#include "core/error.hpp"
#include "core/index.hpp"

namespace femish::gmsh {

/// Walks a Gmsh file. A binary file has the same numbers as a text one, in the same order, between
/// the same section headings; so one reader serves both.
class Scanner {
 public:
  /// Text must have come through decoded_text.
  Scanner(std::string name, std::string_view bytes) : name_(std::move(name)), bytes_(bytes) {}

  /// Numbers are binary from here on. The first is a 1 that shows their byte order.
  void start_binary(int size_bytes);
  bool is_binary() const { return is_binary_; }

  // What the format calls int, size_t and double.
  Offset integer() { return is_binary_ ? binary_integer(4) : text_integer(); }
  Offset size() { return is_binary_ ? binary_integer(size_bytes_) : text_integer(); }
  double real();
  void skip_reals(Offset count);

  /// In text, nothing more may stand on the line.
  void end_record() {
    if (!is_binary_) end_line();
  }

  /// `count`, if the rest of the file could hold that many of anything.
  Index checked_count(Offset count) const;
  std::size_t bytes_left() const { return bytes_.size() - next_; }

  // These read text even in a binary file.
  Offset text_integer();
  bool integer_comes_next();
  std::string_view word();
  std::string_view rest_of_line();
  void end_line();

  /// Moves past the next "$NAME" line and returns NAME; empty at the end of the file.
  std::string_view open_section();
  void close_section(std::string_view name);
  void skip_section(std::string_view name);

  /// "NAME:LINE: the line's text", or "NAME, byte N", for what was read last.
  std::string place() const;

 private:
  void start_item();
  void skip_space();
  Offset binary_integer(int byte_count);
  Error unexpected(std::string_view wanted);

  std::string name_;
  std::string_view bytes_;
  std::size_t item_ = 0;  ///< where the last item began
  std::size_t next_ = 0;
  bool starts_line_ = true;
  bool is_binary_ = false;
  bool is_big_endian_ = false;
  int size_bytes_ = 8;
};

}  // namespace femish::gmsh
