#pragma once

#include "model/results/field_transfer.hpp"
#include "shell/arguments.hpp"

namespace femish::commands {

// What `fem update field` and `fem update solution` share.

std::vector<Option> substitution_options(Option region);

Quantity source_of(const Arguments& arguments);

/// `source` comes from `as_fields`. There may be up to `target_count` targets.
Substitution substitution_of(const Arguments& arguments, const Mesh& source, int target_count);

}  // namespace femish::commands
