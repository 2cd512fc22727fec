#pragma once

#include "core/text/text_file.hpp"

namespace femish {

/// For a file of numbers that has been read to its last line. Warns if that has no line break, and
/// ends in a number that is shorter than the one above it.
void warn_if_cut_in_number(const TextFile& file, const Warn& warn);

}  // namespace femish
