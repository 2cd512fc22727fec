// Seeded, so that a failure repeats. FEMISH_RANDOM_ROUNDS multiplies the number of cases.

#include <fcntl.h>
#include <unistd.h>

#include <boost/test/unit_test.hpp>

#include "robustness/faults.hpp"
#include "robustness/mischief.hpp"
#include "robustness/samples.hpp"
#include "robustness/sandbox.hpp"

using namespace femish;
using testing::InjectedFault;
using testing::Sandbox;
using testing::Words;

namespace {

int rounds() {
  const char* const text = std::getenv("FEMISH_RANDOM_ROUNDS");
  return text != nullptr ? std::stoi(text) : 1;
}

// Sends standard output and standard error to a file.
class Diversion {
 public:
  explicit Diversion(const std::string& path) {
    std::fflush(nullptr);
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(file, stream);
    close(file);
  }
  ~Diversion() {
    std::fflush(nullptr);
    dup2(output_, STDOUT_FILENO);
    dup2(errors_, STDERR_FILENO);
    close(output_);
    close(errors_);
  }

 private:
  int output_ = dup(STDOUT_FILENO);
  int errors_ = dup(STDERR_FILENO);
};

struct Trial : testing::Samples {
  Trial() { current_path(directory()); }
  ~Trial() { current_path(home); }

  // All that the listings can tell of the model.
  std::string state() {
    {
      const Diversion diversion("state");
      for (const std::string_view noun :
           split("regions coordinates bases nodes elements groups data solve solution"))
        sandbox.run(fmt::format("fem list {}", noun));
    }
    return read("state");
  }

  // Checks that a command which fails leaves the model as it was.
  bool attempt(const std::string& command, std::optional<InjectedFault::Kind> kind = {}) {
    history += command + "\n";
    const std::string before = state();
    bool succeeded = false;
    try {
      const Diversion diversion("output");
      std::optional<InjectedFault> fault;
      const bool is_interrupt = kind == InjectedFault::Kind::interrupt;
      if (kind) fault.emplace(*kind, mischief.below(is_interrupt ? 2000 : 30));
      if (kind) history += is_interrupt ? "# interrupted\n" : "# short of memory\n";
      succeeded = sandbox.run(command);
    } catch (const std::exception& fault) {
      BOOST_ERROR(fault.what() << " after:\n" << history);
    }
    if (!succeeded) {
      ++failure_count;
      BOOST_TEST((state() == before), "the last of these changed the model:\n" << history);
    }
    return succeeded;
  }

  void start(unsigned seed) {
    mischief = testing::Mischief(seed);
    sandbox.reset();
    history = fmt::format("# seed {}\n", seed);
  }

  std::filesystem::path home = std::filesystem::current_path();
  Sandbox& sandbox = Sandbox::instance();
  testing::Mischief mischief;
  std::string history;
  int failure_count = 0;
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(random_input_test, Trial)

BOOST_AUTO_TEST_CASE(a_damaged_file_is_read_or_refused_and_a_refusal_changes_nothing) {
  int case_count = 0;
  for (const std::string& input : inputs) {
    const std::string whole = read(input);
    for (int round = 0; round < 8 * rounds(); ++round) {
      start(++case_count);
      history += "# " + input + " is damaged\n";
      write(input, mischief.damaged(whole));
      for (const std::string& command : testing::split(read(script_for(input)), '\n')) {
        if (!attempt(command)) break;
      }
    }
    write(input, whole);
  }
  BOOST_TEST(failure_count > size_of(inputs));
}

// Each sequence follows a sample script, so that there is a model to spoil.
BOOST_AUTO_TEST_CASE(no_sequence_of_commands_crashes_or_leaves_half_a_change) {
  const Words names(scripts.begin(), scripts.end());
  for (int seed = 0; seed < 100 * rounds(); ++seed) {
    start(seed);
    for (const std::string& command : testing::split(read(mischief.one_of(names)), '\n')) {
      const auto kind = static_cast<InjectedFault::Kind>(mischief.below(2));
      if (!attempt(command, kind)) attempt(command);
      while (mischief.below(5) < 2) attempt(mischief.command(sandbox.registry()));
    }
    for (int more = 0; more < 8; ++more) attempt(mischief.command(sandbox.registry()));
  }
  BOOST_TEST(failure_count > 100);
}

BOOST_AUTO_TEST_SUITE_END()
