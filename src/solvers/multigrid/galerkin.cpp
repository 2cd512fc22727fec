#include "solvers/multigrid/galerkin.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parts.hpp"
#include "sparse/block_kernels.hpp"

namespace femish {
namespace {

/// The blocks in some of P's columns, each as its fine point and its place in that point's row.
struct Columns {
  struct Block {
    Index point;
    Index place;
  };

  // `starts` is counted two places up, so that filling the blocks in leaves it in its place.
  Columns(const Prolongation& p, Index begin, Index end) : starts(end - begin + 2) {
    for (const Index column : p.coarse_points) {
      if (column >= begin && column < end) ++starts[column - begin + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    blocks = zeros<Block>(starts.back());
    for (Index point = 0; point < p.fine_count(); ++point) {
      for (Offset block = p.starts[point]; block < p.starts[point + 1]; ++block) {
        const Index column = p.coarse_points[block];
        if (column < begin || column >= end) continue;
        blocks[starts[column - begin + 1]++] = {point, static_cast<Index>(block - p.starts[point])};
      }
    }
  }

  std::span<const Block> operator[](Index column) const {
    return {blocks.data() + starts[column], blocks.data() + starts[column + 1]};
  }

  std::vector<Offset> starts;
  Array<Block> blocks;
};

/// Sums by point, for the few points that one row reaches.
template <class Sum>
class SparseSums {
 public:
  explicit SparseSums(Index point_count) : place_of_(filled(point_count, no_index)) {}

  /// Call this before up to `count` more points are reached.
  void expect(std::size_t count) {
    if (count_ + count <= points_.size()) return;
    points_.resize(2 * (count_ + count));
    sums_.resize(points_.size());
  }

  Sum& operator[](Index point) {
    Index place = place_of_[point];
    if (place == no_index) {
      place = place_of_[point] = static_cast<Index>(count_++);
      points_[place] = point;
      sums_[place] = {};
    }
    return sums_[place];
  }

  std::span<const Index> points() const { return {points_.data(), count_}; }
  const Sum& at(Index point) const { return sums_[place_of_[point]]; }

  void clear() {
    for (const Index point : points()) place_of_[point] = no_index;
    count_ = 0;
  }

 private:
  Array<Index> place_of_;
  std::vector<Index> points_;
  std::vector<Sum> sums_;
  std::size_t count_ = 0;
};

/// Makes the product's rows for one coarse point at a time: first P^T A, then that times P.
template <int Fine, int Coarse>
class GalerkinRows {
 public:
  GalerkinRows(const BlockMatrix& matrix, const Prolongation& p)
      : matrix_(matrix), p_(p), half_(matrix.point_count()), whole_(p.coarse_count) {}

  void multiply(std::span<const Columns::Block> column) {
    for (std::size_t k = 0; k < column.size(); ++k) {
      if (k + 8 < column.size()) prefetch_starts(column[k + 8].point);
      if (k + 4 < column.size()) prefetch_row(column[k + 4].point);
      add_row_of_matrix(column[k]);
    }
    for (const Index point : half_.points()) add_row_of_prolongation(point);
    half_.clear();
  }

  void move_row_to(BlockRows& part, Index row) {
    layout_.assign(whole_.points().begin(), whole_.points().end());
    std::sort(layout_.begin(), layout_.end());
    for (Index& stripe : layout_) {
      for (const Column& column : whole_.at(stripe))
        part.values.insert(part.values.end(), column.begin(), column.begin() + Coarse);
      stripe -= row;
    }
    part.add(layout_);
    whole_.clear();
  }

 private:
  static constexpr int lanes = std::bit_ceil(unsigned{Coarse});
  using Column = std::array<double, lanes>;

  /// sum += the combination of the columns with weights that lie `stride` apart.
  template <class Real>
  static void add_combination(Column& sum, const std::array<Column, Fine>& columns,
                              const Real* weights, Offset stride) {
    if constexpr (lanes == 1) {
      sum[0] += columns[0][0] * weights[0];
    } else {
      using Vector [[gnu::vector_size(sizeof(Column))]] = double;
      Vector total;
      std::memcpy(&total, &sum, sizeof total);
      for (int k = 0; k < Fine; ++k) {
        Vector column;
        std::memcpy(&column, &columns[k], sizeof column);
        total += column * static_cast<double>(weights[k * stride]);
      }
      std::memcpy(&sum, &total, sizeof total);
    }
  }

  void prefetch_starts(Index point) const {
    __builtin_prefetch(&matrix_.row_index[2 * Offset{point}]);
    __builtin_prefetch(&p_.starts[point]);
  }

  void prefetch_row(Index point) const {
    for (int k = 0; k < 32; k += 8) __builtin_prefetch(matrix_.values_of(point) + k);
    __builtin_prefetch(matrix_.layout(point).data());
    __builtin_prefetch(&p_.values[p_.starts[point] * Fine * Coarse]);
  }

  void add_row_of_matrix(Columns::Block block) {
    const float* entries = &p_.values[(p_.starts[block.point] + block.place) * Fine * Coarse];
    std::array<Column, Fine> transposed{};
    for (Column& column : transposed) {
      for (int k = 0; k < Coarse; ++k) column[k] = *entries++;
    }
    const std::span<const Index> layout = matrix_.layout(block.point);
    const double* values = matrix_.values_of(block.point);
    half_.expect(layout.size());
    for (const Index stripe : layout) {
      for (Column& sum : half_[block.point + stripe]) {
        add_combination(sum, transposed, values, 1);
        values += Fine;
      }
    }
  }

  void add_row_of_prolongation(Index point) {
    const std::array<Column, Fine> half = half_.at(point);
    const Offset end = p_.starts[point + 1];
    whole_.expect(end - p_.starts[point]);
    for (Offset block = p_.starts[point]; block < end; ++block) {
      const float* entries = &p_.values[block * Fine * Coarse];
      for (Column& sum : whole_[p_.coarse_points[block]])
        add_combination(sum, half, entries++, Coarse);
    }
  }

  const BlockMatrix& matrix_;
  const Prolongation& p_;
  SparseSums<std::array<Column, Fine>> half_;
  SparseSums<std::array<Column, Coarse>> whole_;
  std::vector<Index> layout_;
};

}  // namespace

BlockMatrix galerkin_product(const BlockMatrix& matrix, const Prolongation& prolongation) {
  const auto make_rows = [&](Index begin, Index end) {
    BlockRows part(end - begin);
    const Columns columns(prolongation, begin, end);
    with_block_shape(prolongation, [&](auto fine, auto coarse) {
      GalerkinRows<fine, coarse> maker(matrix, prolongation);
      for (Index row = begin; row < end; ++row) {
        check_interrupt();
        vectorised([&] { maker.multiply(columns[row - begin]); });
        maker.move_row_to(part, row);
      }
    });
    return part;
  };
  return joined(parts_of_range(prolongation.coarse_count, 32, make_rows), prolongation.coarse_size);
}

}  // namespace femish
