#pragma once

#include <span>
#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

/// A square matrix of dense blocks, one for each pair of coupled points. A point is `block_size`
/// consecutive rows, such as the components of a displacement; the kernels are for sizes 1, 2, 3
/// and 6.
///
/// A point's layout lists the stripes j - i that its blocks lie on, ascending. Points that look
/// alike share one layout, so a grid needs almost no indices, and any mesh at most one a block.
///
///     values        point by point, block by block, column by column; then `padding` zeros
///     column_index  layouts
///     row_index     for each point, its first block and where its layout begins; the block count
///
/// A pattern is a matrix whose `values` are empty.
struct BlockMatrix : MatrixArrays {
  /// So that a kernel may load a whole vector from the last column.
  static constexpr Index padding = 8;

  int block_size = 1;

  Index point_count() const { return row_count / block_size; }
  int block_area() const { return block_size * block_size; }
  Offset block_count() const { return row_index.back(); }
  Offset entry_count() const { return block_count() * block_area(); }

  Offset first_block(Index point) const { return row_index[2 * Offset{point}]; }
  std::span<const Index> layout(Index point) const {
    const Offset* starts = row_index.data() + 2 * Offset{point};
    return {column_index.data() + starts[1], static_cast<std::size_t>(starts[2] - starts[0])};
  }
  const double* values_of(Index point) const {
    return values.data() + first_block(point) * block_area();
  }

  /// Gives a pattern its values, all zero, in any room that `values` has already.
  void allocate_values();

  /// The entry must be in the pattern.
  double& at(Index row, Index column);

  /// Zero where none is stored.
  Array<double> diagonal() const;
};

/// Consecutive points of a BlockMatrix, as one thread makes them.
class BlockRows {
 public:
  explicit BlockRows(Index point_count) { row_index_.reserve(2 * Offset{point_count}); }

  /// Adds a point. Unless this is to be a pattern, add its blocks to `values`.
  void add(std::span<const Index> layout);

  /// Adds a point with the layout of an earlier one, which is counted from the first here.
  void add_like(Index earlier);

  Array<double> values;

 private:
  friend BlockMatrix joined(std::vector<BlockRows> parts, int block_size);

  Array<Offset> row_index_;  ///< for each point, the length and start of its layout
  Array<Index> layouts_;
  std::vector<Offset> start_of_hash_ = std::vector<Offset>(4096);
};

/// Throws if the rows are too many to number.
BlockMatrix joined(std::vector<BlockRows> parts, int block_size);

/// Blocks that are only partly stored are filled with zeros.
BlockMatrix to_blocks(const CompressedRowMatrix& matrix, int block_size);

/// A pattern gives a pattern.
CompressedRowMatrix to_compressed_rows(const BlockMatrix& matrix);

/// y = A x
void multiply(const BlockMatrix& matrix, std::span<const double> x, std::span<double> y);

/// sum_j |a_ij| for each row.
Array<double> row_norms(const BlockMatrix& matrix);

}  // namespace femish
