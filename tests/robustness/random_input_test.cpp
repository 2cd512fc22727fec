// Seeded, so that a failure repeats. FEMISH_RANDOM_ROUNDS multiplies the number of cases.

#include <fcntl.h>
#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <random>

#include "robustness/faults.hpp"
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

  int below(std::size_t count) { return static_cast<int>(random() % count); }
  std::string one_of(const Words& choices) { return choices[below(choices.size())]; }

  std::string odd_value() {
    return one_of({"0",
                   "1",
                   "2",
                   "3",
                   "-1",
                   "1,2",
                   "1,1,1",
                   "2,1,3",
                   "1..4",
                   "4..1",
                   "0.5",
                   "1e-9",
                   "1e300",
                   "99999",
                   "2147483647",
                   "x",
                   "\"sqrt(x-1)\"",
                   "all",
                   "xmin",
                   "boundary"});
  }

  // A command's own example, perhaps with more of its options.
  std::string made_up_command() {
    const std::vector<Command>& all = sandbox.registry().commands();
    const Command& command = all[below(all.size())];
    if (command.name().starts_with("fem draw") && below(8) > 0) return made_up_command();  // slow
    std::string text(command.example);
    for (int extra = below(3); extra > 0 && !command.options.empty(); --extra) {
      const Option& option = command.options[below(command.options.size())];
      if (!option.is_positional()) text += " " + option.name();
      if (option.takes == Takes::choice) {
        text += " " + one_of(full_words(keywords_in(option.values)));
      } else if (option.takes != Takes::nothing) {
        text += " " + odd_value();
      }
    }
    return text;
  }

  std::string damaged(std::string text) {
    const std::size_t place = below(text.size());
    const std::size_t line = text.rfind('\n', place) + 1;
    const std::size_t line_length = text.find('\n', place) - line + 1;
    const std::size_t number = text.find_last_of("0123456789", line + line_length - 1);
    switch (below(6)) {
      case 0:
        return text.substr(0, place);
      case 1:
        return text.erase(line, line_length);
      case 2:
        return text.insert(line, text.substr(line, line_length));
      case 3:
        return text.replace(place, 1, 1, static_cast<char>(below(256)));
      default:
        return number == std::string::npos ? "" : text.replace(number, 1, odd_value());
    }
  }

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
      if (kind) fault.emplace(*kind, below(is_interrupt ? 2000 : 30));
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
    random.seed(seed);
    sandbox.reset();
    history = fmt::format("# seed {}\n", seed);
  }

  std::filesystem::path home = std::filesystem::current_path();
  Sandbox& sandbox = Sandbox::instance();
  std::mt19937 random;
  std::string history;
  int failure_count = 0;
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(random_input_test, Trial)

BOOST_AUTO_TEST_CASE(a_damaged_file_is_read_or_refused_and_a_refusal_changes_nothing) {
  for (const std::string& input : inputs) {
    const std::string whole = read(input);
    const int failures_before = failure_count;
    for (int seed = 0; seed < 12 * rounds(); ++seed) {
      start(seed);
      history += "# " + input + " is damaged\n";
      write(input, damaged(whole));
      for (const std::string& command : testing::split(read(script_for(input)), '\n')) {
        if (!attempt(command)) break;
      }
    }
    write(input, whole);
    BOOST_TEST(failure_count > failures_before, input << " was never refused");
  }
}

// Each sequence follows a sample script, so that there is a model to spoil.
BOOST_AUTO_TEST_CASE(no_sequence_of_commands_crashes_or_leaves_half_a_change) {
  const Words names(scripts.begin(), scripts.end());
  for (int seed = 0; seed < 100 * rounds(); ++seed) {
    start(seed);
    for (const std::string& command : testing::split(read(one_of(names)), '\n')) {
      const auto kind = static_cast<InjectedFault::Kind>(below(2));
      if (!attempt(command, kind)) attempt(command);
      while (below(5) < 2) attempt(made_up_command());
    }
    for (int more = 0; more < 8; ++more) attempt(made_up_command());
  }
  BOOST_TEST(failure_count > 100);
}

BOOST_AUTO_TEST_SUITE_END()
