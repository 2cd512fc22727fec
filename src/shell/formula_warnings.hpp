#pragma once

#include "model/model.hpp"
#include "shell/arguments.hpp"

namespace femish {

/// Warns of formulas that are valid, but are likely to mean something else than their writer
/// thinks.
void warn_of_doubtful_formulas(const Model& model, const Arguments& arguments, const Warn& warn);

}  // namespace femish
