#pragma once

#include "core/progress.hpp"

namespace femish {

/// Keeps one line up to date on standard error, once half a second has passed, and wipes it when
/// the task ends. Empty unless standard error is a terminal, so that no log ever holds it.
Progress progress_line();

}  // namespace femish
