#pragma once

#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

/// The diagonals of R and C in R A C. They are powers of two, so that scaling rounds nothing.
struct Equilibration {
  std::vector<double> rows;
  std::vector<double> columns;
};

/// Takes the units out of a square matrix, after Olschowka and Neumaier: no entry of R A C reaches
/// 2, and each row has one of at least 1 in a column of its own, unless the pattern is singular.
/// Dividing by the largest entries alone would not undo a scaling of both rows and columns.
Equilibration equilibration_of(const CompressedRowMatrix& matrix);

/// R A C
CompressedRowMatrix equilibrated(CompressedRowMatrix matrix, const Equilibration& scales);

}  // namespace femish
