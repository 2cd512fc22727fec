#pragma once

#include <span>

#include "core/text/text_file.hpp"
#include "formats/columns.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// Takes coordinate and array files of real, integer or pattern entries, general, symmetric or
/// skew-symmetric. Repeated entries are added. A vector comes back as one column.
CompressedRowMatrix read_matrix_market(TextFile& file, const Warn& warn);

/// With every entry, and digits enough to read each value back exactly.
void write_matrix_market(const TextSink& sink, const CompressedRowMatrix& matrix);
void write_matrix_market(const TextSink& sink, std::span<const double> vector);

}  // namespace femish
