#include "sparse/block_matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parts.hpp"
#include "sparse/block_kernels.hpp"

namespace femish {
void BlockMatrix::allocate_values() {
  values.clear();
  make_room(values, entry_count() + padding);
  values.resize(entry_count() + padding);
}

double& BlockMatrix::at(Index row, Index column) {
  const Index point = row / block_size;
  const std::span<const Index> stripes = layout(point);
  const Offset block =
      first_block(point) +
      (std::ranges::lower_bound(stripes, column / block_size - point) - stripes.begin());
  return values[(block * block_size + column % block_size) * block_size + row % block_size];
}

Array<double> BlockMatrix::diagonal() const {
  Array<double> result = zeros<double>(row_count);
  for_each_point(*this, [&](Index point) {
    const std::span<const Index> stripes = layout(point);
    const auto own = std::lower_bound(stripes.begin(), stripes.end(), 0);
    if (own == stripes.end() || *own != 0) return;
    const double* block = values_of(point) + (own - stripes.begin()) * block_area();
    for (int row = 0; row < block_size; ++row) {
      result[point * block_size + row] = block[row * block_size + row];
    }
  });
  return result;
}

void BlockRows::add(std::span<const Index> layout) {
  std::size_t hash = 0;
  for (const Index stripe : layout) hash = 31 * hash + stripe;
  Offset& start = start_of_hash_[(hash * 0x9e3779b97f4a7c15 >> 40) % start_of_hash_.size()];
  if (std::mismatch(layout.begin(), layout.end(), layouts_.begin() + start, layouts_.end()).first !=
      layout.end()) {
    start = std::ssize(layouts_);
    layouts_.insert(layouts_.end(), layout.begin(), layout.end());
  }
  row_index_.push_back(std::ssize(layout));
  row_index_.push_back(start);
}

void BlockRows::add_like(Index earlier) {
  for (const int item : {0, 1}) row_index_.push_back(row_index_[2 * Offset{earlier} + item]);
}

BlockMatrix joined(std::vector<BlockRows> parts, int block_size) {
  Offset point_count = 0;
  Offset layout_length = 0;
  Offset value_count = 0;
  for (const BlockRows& part : parts) {
    point_count += std::ssize(part.row_index_) / 2;
    layout_length += std::ssize(part.layouts_);
    value_count += std::ssize(part.values);
  }
  if (point_count * block_size > std::numeric_limits<Index>::max()) {
    throw Error(fmt::format("A matrix cannot have {} rows", point_count * block_size))
        .to_fix("use a coarser mesh: the limit is 2147483647 dofs");
  }
  const auto order = static_cast<Index>(point_count * block_size);
  BlockMatrix matrix{{order, order}, block_size};
  make_room(matrix.row_index, 2 * point_count + 1);
  make_room(matrix.column_index, layout_length);
  if (value_count > 0) make_room(matrix.values, value_count + BlockMatrix::padding);
  Offset block_count = 0;
  for (BlockRows& source : parts) {
    const BlockRows part = std::move(source);
    for (std::size_t item = 0; item < part.row_index_.size(); item += 2) {
      matrix.row_index.push_back(block_count);
      matrix.row_index.push_back(part.row_index_[item + 1] + std::ssize(matrix.column_index));
      block_count += part.row_index_[item];
    }
    matrix.column_index.insert(matrix.column_index.end(), part.layouts_.begin(),
                               part.layouts_.end());
    matrix.values.insert(matrix.values.end(), part.values.begin(), part.values.end());
  }
  matrix.row_index.push_back(block_count);
  if (value_count > 0) matrix.values.resize(value_count + BlockMatrix::padding);
  return matrix;
}

BlockMatrix to_blocks(const CompressedRowMatrix& matrix, int block_size) {
  require_square(matrix, "Block storage");
  const auto make_layouts = [&](Index begin, Index end) {
    BlockRows part(end - begin);
    std::vector<Index> layout;
    for (Index point = begin; point < end; ++point) {
      check_interrupt();
      layout.clear();
      for (Index row = point * block_size; row < (point + 1) * block_size; ++row) {
        const auto earlier = std::ssize(layout);
        for (const Index column : matrix.columns_of(row))
          layout.push_back(column / block_size - point);
        std::inplace_merge(layout.begin(), layout.begin() + earlier, layout.end());
        layout.erase(std::unique(layout.begin(), layout.end()), layout.end());
      }
      part.add(layout);
    }
    return part;
  };
  BlockMatrix blocks =
      joined(parts_of_range(matrix.row_count / block_size, 4096, make_layouts), block_size);
  blocks.allocate_values();
  for_each_point(blocks, [&](Index point) {
    for (int row = 0; row < block_size; ++row) {
      const Index* stripe = blocks.layout(point).data();
      Offset block = blocks.first_block(point);
      const double* value = matrix.values_of(point * block_size + row).data();
      for (const Index column : matrix.columns_of(point * block_size + row)) {
        for (; point + *stripe < column / block_size; ++stripe) ++block;
        blocks.values[(block * block_size + column % block_size) * block_size + row] = *value++;
      }
    }
  });
  return blocks;
}

CompressedRowMatrix to_compressed_rows(const BlockMatrix& matrix) {
  const int size = matrix.block_size;
  CompressedRowMatrix result{{matrix.row_count, matrix.column_count,
                              zeros<Offset>(Offset{matrix.row_count} + 1),
                              zeros<Index>(matrix.entry_count()),
                              zeros<double>(matrix.values.empty() ? 0 : matrix.entry_count())}};
  for_each_point(matrix, [&](Index point) {
    Offset entry = matrix.first_block(point) * matrix.block_area();
    for (int row = 0; row < size; ++row) {
      Offset place = matrix.first_block(point) * matrix.block_area() + row;
      for (const Index stripe : matrix.layout(point)) {
        for (int column = 0; column < size; ++column, ++entry, place += size) {
          result.column_index[entry] = (point + stripe) * size + column;
          if (!matrix.values.empty()) result.values[entry] = matrix.values[place];
        }
      }
      result.row_index[point * size + row + 1] = entry;
    }
  });
  return result;
}

void multiply(const BlockMatrix& matrix, std::span<const double> x, std::span<double> y) {
  if (matrix.block_size > 3 && matrix.block_size != 6)
    return multiply(to_compressed_rows(matrix), x, y);
  for_each_product(matrix, matrix.values.data(), x.data(),
                   [y](Index row, double product) { y[row] = product; });
}

Array<double> row_norms(const BlockMatrix& matrix) {
  Array<double> norms = zeros<double>(matrix.row_count);
  const Offset size = matrix.block_size;
  for_each_point(matrix, [&](Index point) {
    const Offset length = std::ssize(matrix.layout(point)) * size;
    for (int row = 0; row < size; ++row) {
      const double* values = matrix.values_of(point) + row;
      double sum = 0;
      for (Offset k = 0; k < length; ++k) sum += std::abs(values[k * size]);
      norms[point * size + row] = sum;
    }
  });
  return norms;
}

}  // namespace femish
