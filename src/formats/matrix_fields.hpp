#pragma once

#include <string_view>
#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

// The checks that every reader of matrices makes.

/// `what` names the number in an error, as in "row".
Offset integer_field(std::string_view text, std::string_view what, Offset least, Offset most);
double real_field(std::string_view text);

/// Refuses an order far beyond the entries, so that a false size allocates nothing.
CompressedRowMatrix matrix_of(Offset row_count, Offset column_count,
                              std::vector<MatrixEntry> entries);

}  // namespace femish
