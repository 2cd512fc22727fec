#include "sparse/matrix_arrays.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace femish {

void require_square(const MatrixArrays& matrix, std::string_view task) {
  if (matrix.row_count == matrix.column_count) return;
  throw Error(fmt::format("{} needs a square matrix", task))
      .because(fmt::format("This one has {} rows and {} columns.", matrix.row_count,
                           matrix.column_count));
}

}  // namespace femish
