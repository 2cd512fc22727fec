#pragma once

#include <optional>
#include <string>

#include "core/text/text_file.hpp"

namespace femish {

/// Waits until standard input can be read. False after Ctrl-C. Calls `meanwhile` now and then, and
/// after a signal.
bool wait_for_input(void (*meanwhile)() = nullptr);

/// Standard input that is not a terminal, decoded as a file is. It reads no further than a line
/// feed, so that Perl and child processes can share the input.
class PipedLines {
 public:
  /// Nothing at the end of the input, or after Ctrl-C.
  std::optional<std::string> next();

 private:
  TextFile last_read_{"stdin", ""};  ///< several lines, if carriage returns alone end them
};

}  // namespace femish
