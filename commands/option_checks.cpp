#include "commands/option_checks.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/text/text.hpp"

namespace femish::commands {

void refuse_options(const Arguments& arguments, std::string_view options, std::string_view form) {
  for (const std::string_view option : split(options)) {
    if (!arguments.has(option)) continue;
    throw Error(fmt::format(R"("{}" does not go with "{}")", option, form))
        .to_fix(fmt::format("leave it out; see: help {}", arguments.command().name()));
  }
}

int index_from(Index number, int count, std::string_view option) {
  if (number >= 1 && number <= count) return number - 1;
  throw Error(fmt::format("\"{}\" cannot be {}", option, number))
      .to_fix(fmt::format("choose from 1 to {}", count));
}

Index count_of(const Arguments& arguments, std::string_view option, Index fallback, Index least) {
  const Index count = arguments.integer_or(option, fallback);
  if (count >= least) return count;
  throw Error(fmt::format("{} cannot be {}", option, count))
      .to_fix(fmt::format("give {} or more", least));
}

double fraction_of(const Arguments& arguments, std::string_view option) {
  const double fraction = arguments.real(option);
  if (fraction > 0 && fraction < 1) return fraction;
  throw Error(fmt::format("The {} cannot be {}", option, fraction))
      .to_fix("give one between 0 and 1");
}

}  // namespace femish::commands
