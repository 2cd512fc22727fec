#pragma once

#include <string_view>

#include "shell/interpreter.hpp"

namespace femish::testing {

/// A session in this process, for made-up commands. They never pass through Perl, and cannot run a
/// script, lift the capacities, or reach outside the working directory. Perl starts only once in a
/// process, so there is only one.
class Sandbox {
 public:
  static Sandbox& instance();

  const Registry& registry() const { return session_.registry; }

  /// Back to an empty model, with the start-up parameters.
  void reset();

  /// False after an Error. Any other exception is a fault, and is passed on.
  bool run(std::string_view command);

 private:
  Sandbox();

  Session session_;
  Interpreter interpreter_;
};

}  // namespace femish::testing
