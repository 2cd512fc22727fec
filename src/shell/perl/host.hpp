#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace femish {

/// The embedded Perl interpreter, of which a process has one. It also takes Ctrl-C, which must stop
/// Perl's loops as well as ours.
class PerlHost {
 public:
  /// What translated scripts call. None may throw, since Perl's frames lie between.
  struct Callbacks {
    std::function<bool(const std::string& file, int line, const std::string& command)> execute;
    /// Perl failed to substitute the variables of this command.
    std::function<void(const std::string& command)> abandon;
    std::function<void(int last_line)> reach_statement;
    std::function<void(const std::string& text)> give_warning;
  };

  struct Failure {
    std::string message;
    std::string file;  ///< where Perl was when it died
    int line = 0;
  };

  /// `arguments` become @ARGV.
  PerlHost(Callbacks callbacks, const std::vector<std::string>& arguments);
  PerlHost(const PerlHost&) = delete;
  PerlHost& operator=(const PerlHost&) = delete;

  ~PerlHost();

  /// Runs END blocks, and closes the files that scripts left open. The blocks see `status` as $?,
  /// and may change it. Nothing can be evaluated afterwards.
  int finish(int status);

  /// Cancels a file's END blocks, which Perl keeps even if the rest of it does not compile.
  void forget_end_blocks(const std::string& file);

  /// Runs Perl code in the package `cmiss`. A callback may call this again.
  std::optional<Failure> evaluate(const std::string& code);

  /// Sets $name, or undefines it.
  void set_variable(const std::string& name, const std::optional<std::string>& value);

  /// Has `use`, `require` and `do` look there last, in place of the directory given before.
  void seek_modules_in(const std::string& directory);

  /// Acts like Perl's `exit` once the current callback returns.
  void exit(int status);

  /// Has a value once a script has left by `exit`.
  std::optional<int> exit_status() const;

  struct State;

 private:
  std::unique_ptr<State> state_;
};

/// How a script's `die` begins when a command has failed, and has said why.
inline constexpr std::string_view command_failure = "Error in cmiss command \"";

}  // namespace femish
