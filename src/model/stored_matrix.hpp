#pragma once

#include <memory>
#include <string_view>
#include <variant>

#include "fem/solving/solver_settings.hpp"
#include "params/ledger.hpp"
#include "sparse/block_matrix.hpp"
#include "sparse/compressed_row.hpp"
#include "sparse/row_column.hpp"
#include "sparse/stripe_matrix.hpp"

namespace femish {

/// A matrix of the model. Whatever its storage, it lives in the same three reserved arrays.
/// Blocks are a compact form of compressed rows, and count as those do against the capacities.
class StoredMatrix {
 public:
  using Formats = std::variant<CompressedRowMatrix, RowColumnMatrix, StripeMatrix, BlockMatrix>;

  explicit StoredMatrix(parameter::MatrixSizes sizes) : sizes_(sizes) {}

  Storage storage() const {
    return blocks() != nullptr ? Storage::compressed_row : static_cast<Storage>(matrix_.index());
  }
  const BlockMatrix* blocks() const { return std::get_if<BlockMatrix>(&matrix_); }
  Offset entry_count() const;
  const Formats& in_storage() const { return matrix_; }
  const parameter::MatrixSizes& sizes() const { return sizes_; }
  const MatrixArrays& arrays() const;
  MatrixArrays& arrays();

  /// The matrix itself, or a converted copy.
  std::shared_ptr<const CompressedRowMatrix> compressed_rows() const;

  static Formats converted(CompressedRowMatrix matrix, Storage storage);

  /// It cannot fail.
  void store(Formats draft);
  void store(CompressedRowMatrix matrix, Storage storage) {
    store(converted(std::move(matrix), storage));
  }
  void clear() { store({}, Storage::compressed_row); }

  /// What storing a matrix of this pattern would take.
  Demands demands(const CompressedRowMatrix& pattern, Storage storage) const;
  Demands compressed_row_demands(Index row_count, Offset entry_count) const;
  Demands usage() const;

 private:
  parameter::MatrixSizes sizes_;
  Formats matrix_;
};

}  // namespace femish
