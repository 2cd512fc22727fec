#pragma once

#include "model/analysis.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// One way to solve a problem. Each is a file in this folder, from which the options of `fem solve`
/// and `fem define solve;c`, their help and their listing all follow.
struct Procedure {
  /// Whether it can solve the problem. One that has no such test serves when no other does, and
  /// solves a matrix from a file.
  bool (*suits)(const Problem& problem) = nullptr;
  std::string_view asked_by;  ///< one of its options, if it serves only when that is given
  std::string_view equation;  ///< one that it suits, for a hint
  /// What any other problem is: "not transient".
  std::string_view otherwise = "of another kind";

  std::vector<Option> options;   ///< of `fem solve`
  std::vector<Option> settings;  ///< of `fem define solve;c`
  void (*read_settings)(const Arguments& arguments, SolveSettings& settings) = nullptr;
  std::string (*list_settings)(const SolveSettings& settings) = nullptr;
  bool lists_solver = true;  ///< whether the linear solver's settings come before those

  /// Solves the chosen problem, and reports.
  void (*solve)(Session& session, const Arguments& arguments) = nullptr;
};

/// The build gathers them.
const std::vector<Procedure>& declared_procedures();

}  // namespace femish::commands
