#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/ip/answerers.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// An .ipmatr file has an ip header, but holds tables and not questions.
inline constexpr IpFormat matrix_format{"ipmatr", 2};

struct MatrixFile {
  struct Matrix {
    std::string name;
    std::shared_ptr<const CompressedRowMatrix> entries;
    bool row_column = false;
  };
  struct Vector {
    std::string name;
    Array<double> values;
  };

  std::vector<Matrix> matrices;
  std::vector<Vector> vectors;
};

/// Values get 17 digits where cm writes 8.
void write_matrix_file(const TextSink& sink, const MatrixFile& contents, bool pattern_only);

/// Takes full, compressed-row and row-column matrices.
MatrixFile read_matrix_file(TextFile& file, const Warn& warn);

}  // namespace femish
