#include "model/stored_matrix.hpp"

namespace femish {
namespace {

Demands demands_of(const parameter::MatrixSizes& sizes, Offset values, Offset column_indices,
                   Offset row_indices) {
  return {{sizes.values, values},
          {sizes.column_index, column_indices},
          {sizes.row_index, row_indices},
          {parameter::use_sparse, row_indices > 0 ? 1 : 0}};
}

Demands demands_of(const parameter::MatrixSizes& sizes, const MatrixArrays& arrays) {
  return demands_of(sizes, std::ssize(arrays.values), std::ssize(arrays.column_index),
                    std::ssize(arrays.row_index));
}

}  // namespace

StoredMatrix::Formats StoredMatrix::converted(CompressedRowMatrix matrix, Storage storage) {
  if (storage == Storage::row_column) return to_row_column(matrix);
  if (storage == Storage::stripes) return to_stripes(matrix);
  return matrix;
}

const MatrixArrays& StoredMatrix::arrays() const {
  return std::visit(
      [](const MatrixArrays& arrays) -> const auto& { return arrays; }, matrix_);
}

MatrixArrays& StoredMatrix::arrays() {
  return std::visit(
      [](MatrixArrays & arrays) -> auto& { return arrays; }, matrix_);
}

std::shared_ptr<const CompressedRowMatrix> StoredMatrix::compressed_rows() const {
  if (const auto* matrix = std::get_if<RowColumnMatrix>(&matrix_)) {
    return std::make_shared<CompressedRowMatrix>(to_compressed_rows(*matrix));
  }
  if (const auto* matrix = std::get_if<StripeMatrix>(&matrix_)) {
    return std::make_shared<CompressedRowMatrix>(to_compressed_rows(*matrix));
  }
  if (blocks() != nullptr)
    return std::make_shared<CompressedRowMatrix>(to_compressed_rows(*blocks()));
  return {&std::get<CompressedRowMatrix>(matrix_), [](const CompressedRowMatrix*) {}};
}

void StoredMatrix::store(Formats draft) {
  std::visit(
      [&]<class Format>(Format& source) {
        Format target{std::move(arrays())};
        target.row_count = source.row_count;
        target.column_count = source.column_count;
        if constexpr (std::is_same_v<Format, BlockMatrix>) target.block_size = source.block_size;
        refill(target.row_index, std::move(source.row_index));
        refill(target.column_index, std::move(source.column_index));
        refill(target.values, std::move(source.values));
        matrix_ = std::move(target);
      },
      draft);
}

Demands StoredMatrix::demands(const CompressedRowMatrix& pattern, Storage storage) const {
  if (storage == Storage::stripes) return demands_of(sizes_, to_stripes(pattern));
  const Offset entries = pattern.entry_count();
  return demands_of(sizes_, entries, entries,
                    storage == Storage::row_column ? entries : Offset{pattern.row_count} + 1);
}

Demands StoredMatrix::compressed_row_demands(Index row_count, Offset entry_count) const {
  return demands_of(sizes_, entry_count, entry_count, Offset{row_count} + 1);
}

Offset StoredMatrix::entry_count() const {
  return blocks() != nullptr ? blocks()->entry_count() : std::ssize(arrays().values);
}

Demands StoredMatrix::usage() const {
  return blocks() != nullptr ? compressed_row_demands(arrays().row_count, entry_count())
                             : demands_of(sizes_, arrays());
}

}  // namespace femish
