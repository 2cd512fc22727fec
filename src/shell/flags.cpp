#include "shell/flags.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/text/keyword.hpp"
#include "core/text/list_syntax.hpp"

namespace femish {
namespace {

// cm's flags have one dash and ours two, but either will do.
std::string flag_named(const std::string& argument) {
  const std::vector<Keyword> flags =
      keywords_in("b[atch] pa[rameters] exe[cute] h[elp] grow size strict quiet threads version");
  const std::string name = argument.substr(argument.starts_with("--") ? 2 : 1);
  if (const Keyword* flag = first_match(flags, name)) return flag->word;
  if (first_match(keywords_in("ex[ample] ep[ath] cm[gui] id[le_time] s[ocket] po[rt]"), name) !=
      nullptr) {
    throw not_implemented(argument, "flag").to_fix("see: femish --help");
  }
  const std::optional<std::string> meant = likely_meant(name, full_words(flags));
  throw Error(fmt::format("Unknown flag {}", excerpt(argument)))
      .because(meant ? fmt::format("Did you mean --{}?", *meant) : "")
      .to_fix("see: femish --help");
}

}  // namespace

Flags parse_flags(const std::vector<std::string>& arguments) {
  Flags flags;
  for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
    if (!argument->starts_with('-')) {
      if (!flags.script.empty()) {
        throw Error(
            fmt::format("Only one script can be named, not {} and {}", flags.script, *argument))
            .to_fix("pass values to a script with: -execute '$n = 3'");
      }
      flags.script = *argument;
      continue;
    }
    const std::string flag = flag_named(*argument);
    if (is_among(flag, "parameters execute threads") && ++argument == arguments.end()) {
      throw Error(fmt::format("The flag {} needs a value", arguments.back()))
          .to_fix("see: femish --help");
    }
    if (flag == "parameters") flags.parameters = *argument;
    if (flag == "execute") flags.lines_to_execute.push_back(*argument);
    if (flag == "threads") {
      const std::vector<Index> counts = parse_integers(*argument);
      flags.thread_count = counts.size() == 1 ? counts.front() : 0;
    }
    flags.batch |= flag == "batch";
    flags.grow |= flag == "grow";
    flags.sizes |= flag == "size";
    flags.strict |= flag == "strict";
    flags.quiet |= flag == "quiet";
    flags.shows_version |= flag == "version";
    flags.shows_usage |= flag == "help";
  }
  if (flags.sizes && flags.script.empty())
    throw Error("--size needs a script").to_fix("name one, as in: femish --size job.com");
  flags.grow |= flags.sizes;
  flags.batch |= flags.sizes;
  return flags;
}

std::string_view program_usage() {
  return R"(Usage: femish [FILE] [FLAG]...

Runs the script FILE (.com is optional), then gives a prompt if input is a terminal.
With no FILE, lines piped in run as if typed.

  -batch            no prompt, and no questions
  -parameters NAME  first read NAME.ippara, or the preset small, medium or large
  -execute TEXT     run this line before FILE
  --grow            raise the parameters as needed, like `set capacity grow`
  --size            run FILE so, then write the least parameters that run it to FILE.ippara
  --strict          make an unknown option an error, not a warning
  --quiet           show neither the banner nor the lines of scripts
  --threads N       use N threads, not one for each core
  --version
  --help

Without a prompt, the exit status is 1 if any error went uncaught, and otherwise 0.
)";
}

}  // namespace femish
