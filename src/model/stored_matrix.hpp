#pragma once

#include <memory>
#include <string_view>
#include <variant>

#include "params/ledger.hpp"
#include "sparse/compressed_row.hpp"
#include "sparse/row_column.hpp"
#include "sparse/stripe_matrix.hpp"

namespace femish {

enum class Storage { compressed_row, row_column, stripes };

std::string_view name_of(Storage storage);

/// A matrix of the model. Whatever its storage, it lives in the same three reserved arrays.
class StoredMatrix {
 public:
  using Formats = std::variant<CompressedRowMatrix, RowColumnMatrix, StripeMatrix>;

  explicit StoredMatrix(parameter::MatrixSizes sizes) : sizes_(sizes) {}

  Storage storage() const { return static_cast<Storage>(matrix_.index()); }
  const Formats& in_storage() const { return matrix_; }
  const parameter::MatrixSizes& sizes() const { return sizes_; }
  const MatrixArrays& arrays() const;
  MatrixArrays& arrays();

  /// The matrix itself, or a converted copy.
  std::shared_ptr<const CompressedRowMatrix> compressed_rows() const;

  void store(CompressedRowMatrix matrix, Storage storage);
  void clear() { store({}, Storage::compressed_row); }

  /// What storing a matrix of this pattern would take.
  Demands demands(const CompressedRowMatrix& pattern, Storage storage) const;
  Demands usage() const;

 private:
  parameter::MatrixSizes sizes_;
  Formats matrix_;
};

}  // namespace femish
