#pragma once

#include <sys/types.h>

#include <boost/test/tools/assertion_result.hpp>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace femish::testing {

using Words = std::vector<std::string>;

/// How to start a child process.
struct Launch {
  Words arguments;
  std::string input;
  /// Added to the test's own.
  std::map<std::string, std::string> environment;
  std::string program = FEMISH_EXECUTABLE;
  /// Limits on the address space and on the size of any file written; 0 sets none.
  std::size_t address_space_bytes = 0;
  std::size_t file_bytes = 0;
  /// Only a hang should reach this. SIGALRM then ends the child.
  unsigned timeout_seconds = 240;
};

/// What a child process did.
struct Outcome {
  /// The exit status, or 128 plus the signal that ended it.
  int status = 0;
  std::string out;
  std::string err;
  double peak_megabytes = 0;

  /// The values of all the ` name = value` lines of that name, in order.
  Words values(std::string_view name) const;
  std::vector<double> numbers(std::string_view name) const;
  /// The last such value. Throws, showing the output, if there is none.
  std::string value(std::string_view name) const;
  double number(std::string_view name) const;
};

/// A scratch directory, which is the working directory and HOME of the programs run in it.
class Workspace {
 public:
  Workspace();
  ~Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  const std::filesystem::path& directory() const { return directory_; }
  /// Makes any folders that the name needs.
  void write(const std::string& name, std::string_view text) const;
  std::string read(const std::string& name) const;
  bool exists(const std::string& name) const;
  /// Copies in the contents of a folder.
  void copy_from(const std::filesystem::path& folder) const;

  Outcome run(const Launch& launch) const;
  /// Saves the text as test.com and runs that under --quiet: the first error ends it.
  Outcome script(std::string_view text, Words flags = {}) const;
  /// Pipes the lines in under --quiet: an error does not stop the rest.
  Outcome pipe(std::string_view lines, Words flags = {}) const;

  /// Starts a child on the given files, or on a terminal's device, and does not wait for it.
  pid_t start(const Launch& launch, const std::string& input, const std::string& output,
              const std::string& errors) const;

 private:
  std::filesystem::path directory_;
};

/// Waits for a child. The outcome has its status and peak memory.
Outcome wait_for(pid_t child);

std::string read_file(const std::filesystem::path& path);
Words split(std::string_view text, char separator);
/// The blank-separated words of the text that are numbers.
std::vector<double> numbers_in(std::string_view text);
/// Replaces every `from`. Throws if there is none, so that an edit cannot silently miss.
std::string replaced(std::string text, std::string_view from, std::string_view to);

// Checks for BOOST_TEST that show the text when they fail.
using Verdict = boost::test_tools::assertion_result;
Verdict mentions(std::string_view text, std::string_view part);
Verdict omits(std::string_view text, std::string_view part);
/// Status 0, and no warnings.
Verdict succeeded(const Outcome& outcome);
/// Status 1, with `part` on standard error.
Verdict failed_with(const Outcome& outcome, std::string_view part);

}  // namespace femish::testing
