#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shell/perl/host.hpp"
#include "shell/perl/translation.hpp"
#include "shell/result_variables.hpp"
#include "shell/session.hpp"

namespace femish {

/// Thrown by a command whose cause of failure has been printed already.
struct AlreadyReported {};

/// Runs scripts and typed lines: Perl, with commands among its statements. Errors are printed here,
/// and the functions that run something return whether it succeeded.
class Interpreter {
 public:
  Interpreter(Session& session, const std::vector<std::string>& program_arguments);

  /// The first uncaught error abandons the script.
  bool run_script(const std::string& path);

  /// Reads and runs lines until input ends or one quits. An error stops only its own statement.
  /// `name` stands for the input in error messages.
  bool run_lines(const std::string& name, const LineSource& next_line, bool survives_interrupt);

  /// One command, with no Perl. `place` is "FILE:LINE", or whatever stands for it.
  bool run_command(const std::string& place, const std::string& command) noexcept;

  /// With no value, undefines it.
  void set_variable(const std::string& name, const std::optional<std::string>& value) {
    perl_.set_variable(name, value);
  }

  /// The same, for a variable that is to be undefined whenever the command under way fails.
  void set_result(const std::string& name, const std::string& value) { results_.set(name, value); }

  void quit() { perl_.exit(0); }

  /// Has a value once a script has said `quit` or `exit`.
  std::optional<int> exit_status() const { return perl_.exit_status(); }

  /// Runs Perl's END blocks, which may change the exit status. This comes last.
  int finish(int status) { return perl_.finish(status); }

 private:
  struct Source {
    std::string name;
    std::vector<std::string> lines;
    bool echoes = false;
    int lines_reached = 0;
  };

  bool run_statements(Source& source, std::span<const Statement> statements);
  void reach_statement(int last_line);
  void report(Error error);
  void report(const PerlHost::Failure& failure, const Source& source);

  Session& session_;
  std::vector<Source*> sources_;  ///< those under way, outermost first
  bool has_reported_interrupt_ = false;
  ResultVariables results_;
  PerlHost perl_;  ///< last, because END blocks may still run commands
};

}  // namespace femish
