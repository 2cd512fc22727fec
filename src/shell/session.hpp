#pragma once

#include <fmt/core.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/columns.hpp"
#include "model/model.hpp"
#include "shell/file_names.hpp"
#include "shell/registry.hpp"
#include "shell/terminal/console.hpp"

namespace femish {

class Interpreter;

enum class Echo {
  off,
  lines,     ///< each line of a script as it is reached: "> line"
  commands,  ///< each command as it runs, after substitution: "|command"
};

/// Shows a prompt and returns the user's line; nothing at the end of input.
using LineSource = std::function<std::optional<std::string>(const std::string& prompt)>;

/// What a command's action works with.
struct Session {
  explicit Session(std::vector<Command> commands);

  Registry registry;
  std::unique_ptr<Model> model;
  Console console;
  FileNames files;
  Echo echo = Echo::lines;
  bool strict = false;                 ///< an ignored option is an error
  LineSource ask;                      ///< answers `;p`
  Interpreter* interpreter = nullptr;  ///< for commands that run scripts or set variables
  std::vector<std::string> places;     ///< "FILE:LINE: command" of each command under way

  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    console.print(fmt::format(format, std::forward<Values>(values)...));
  }

  /// The first line is the warning; any more are indented below the command's place.
  void warn(const std::string& text);
  Warn warnings() {
    return [this](const std::string& text) { warn(text); };
  }

  /// Sends a listing to the screen, or to the file that the command names.
  void list(const Arguments& arguments, const std::function<void(const TextSink&)>& write);
};

/// Writes the file whole or not at all.
void write_file(const std::string& path, const std::function<void(const TextSink&)>& write);

/// One line of femish's own listings: " name = value", reals to 12 digits.
template <class Value>
std::string listed(std::string_view name, const Value& value) {
  if constexpr (std::is_floating_point_v<Value>) {
    return fmt::format(" {} = {:.12g}\n", name, value + 0.0);  // adding 0 turns -0 into 0
  } else {
    return fmt::format(" {} = {}\n", name, value);
  }
}

}  // namespace femish
