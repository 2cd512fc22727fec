// libFuzzer's entry points. The flag --target=NAME chooses what is fuzzed:
//
//     commands.com     lines of commands, below the Perl layer
//     script           the translation of a script into Perl, which is not run
//     any other file   that sample, as the script of the same name reads it
//
// The working directory must be a scratch copy of the samples; see `run`.

#include <cstdint>
#include <cstdlib>
#include <fstream>

#include "core/text/text_file.hpp"
#include "robustness/mischief.hpp"
#include "robustness/sandbox.hpp"
#include "shell/perl/translation.hpp"

namespace {

using namespace femish;

std::string target;  // libFuzzer's callbacks carry no context

void translate(std::string bytes) {
  try {
    const std::string text = decoded_text(std::move(bytes));
    translate_script(text, 1, Lexicals::as_in_perl);
    translate_script(text, 1, Lexicals::outlive_the_line);
  } catch (const Error&) {
  }
}

void run_lines(std::string_view text, bool stops_at_error) {
  testing::Sandbox& sandbox = testing::Sandbox::instance();
  sandbox.reset();
  for (const std::string_view line : split(text, "\n")) {
    if (!sandbox.run(line) && stops_at_error) return;
  }
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  constexpr std::string_view flag = "--target=";
  for (const std::string_view argument : std::span(*arguments, *count)) {
    if (argument.starts_with(flag)) target = argument.substr(flag.size());
  }
  if (target.empty()) {
    fmt::print(stderr, "Name a target, or use tests/fuzz/run\n");
    std::exit(2);
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  testing::Mischief mischief(seed);
  if (target == "script" || mischief.below(3) == 0) return LLVMFuzzerMutate(data, size, room);
  std::string text(data, data + size);
  if (target == "commands.com" && mischief.below(2) == 0) {
    text.insert(text.rfind('\n', mischief.below(size + 1)) + 1,
                mischief.command(testing::Sandbox::instance().registry()) + "\n");
  } else {
    text = mischief.damaged(std::move(text));
  }
  return text.copy(reinterpret_cast<char*>(data), room);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  if (target == "script") {
    translate(bytes);
  } else if (target == "commands.com") {
    run_lines(bytes, /*stops_at_error=*/false);
  } else {
    static const TextFile script = TextFile::open(target.substr(0, target.find('.')) + ".com");
    std::ofstream(target, std::ios::binary) << bytes;
    run_lines(script.text(), /*stops_at_error=*/true);
  }
  return 0;
}

// NOLINTEND(readability-identifier-naming)
