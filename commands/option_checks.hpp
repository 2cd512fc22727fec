#pragma once

#include "shell/arguments.hpp"

// Checks on options that their declarations cannot express.
namespace femish::commands {

/// Throws if one of the blank-separated `options` was given, since it does not go with `form`.
void refuse_options(const Arguments& arguments, std::string_view options, std::string_view form);

/// Turns a number from 1 to `count`, given for `option`, into an index.
int index_from(Index number, int count, std::string_view option);

/// The option's value, or else `fallback`. Throws if it is below `least`.
Index count_of(const Arguments& arguments, std::string_view option, Index fallback, Index least);

/// The option's value, which must lie between 0 and 1.
double fraction_of(const Arguments& arguments, std::string_view option);

}  // namespace femish::commands
