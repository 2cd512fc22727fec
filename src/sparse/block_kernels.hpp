#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <type_traits>

#include "core/parallel.hpp"
#include "core/vectorised.hpp"
#include "sparse/block_matrix.hpp"

// The arithmetic on a BlockMatrix, in either precision. Include this in source files only.

namespace femish {

/// Calls `body(size)`, with the block size as a constant.
template <class Body>
void with_block_size(int size, Body body) {
  if (size == 1) return body(std::integral_constant<int, 1>());
  if (size == 2) return body(std::integral_constant<int, 2>());
  if (size == 3) return body(std::integral_constant<int, 3>());
  body(std::integral_constant<int, 6>());
}

/// So many points are worth a thread.
inline Index points_for_a_thread(const BlockMatrix& matrix) {
  return static_cast<Index>(1 + 40'000.0 * matrix.point_count() /
                                    static_cast<double>(1 + matrix.entry_count()));
}

/// Calls `visit(point)` for every point, on several threads.
template <class Visit>
void for_each_point(const BlockMatrix& matrix, Visit visit) {
  for_each_range(matrix.point_count(), points_for_a_thread(matrix), [&](Index begin, Index end) {
    for (Index point = begin; point < end; ++point) visit(point);
  });
}

/// One point's rows of A x. `values` are its blocks, and `x` points at its own entries.
template <int Size, class Real>
std::array<Real, Size> point_product(std::span<const Index> layout, const Real* values,
                                     const Real* x) {
  constexpr Index line = 64 / sizeof(Real);
  constexpr Index ahead = 48 * line;
  if constexpr (Size == 1) {
    const auto term = [&](std::size_t k) { return values[k] * x[layout[k]]; };
    Real sum = 0;
    std::size_t k = 0;
    for (; k + 4 <= layout.size(); k += 4) {
      __builtin_prefetch(values + k + ahead);
      sum += (term(k) + term(k + 1)) + (term(k + 2) + term(k + 3));
    }
    for (; k < layout.size(); ++k) sum += term(k);
    return {sum};
  } else {
    // A column is loaded with the start of the next, in lanes that are never read.
    constexpr std::size_t bytes = std::bit_ceil(Size * sizeof(Real));
    using Column [[gnu::vector_size(bytes)]] = Real;
    Column sums[Size]{};  // NOLINT(modernize-avoid-c-arrays): a template would drop the attribute
    for (const Index stripe : layout) {
      for (Index k = 0; k < Size * Size; k += line) __builtin_prefetch(values + k + ahead);
      for (int column = 0; column < Size; ++column, values += Size) {
        Column entries;
        std::memcpy(&entries, values, sizeof entries);
        sums[column] += entries * x[Offset{stripe} * Size + column];
      }
    }
    for (int column = 1; column < Size; ++column) sums[0] += sums[column];
    std::array<Real, Size> result;
    for (int row = 0; row < Size; ++row) result[row] = sums[0][row];
    return result;
  }
}

/// Calls `take(row, (A x)_row)` for every row, where A has this pattern and these values.
template <class Real, class Take>
void for_each_product(const BlockMatrix& pattern, const Real* values, const Real* x, Take take) {
  for_each_range(pattern.point_count(), points_for_a_thread(pattern), [&](Index begin, Index end) {
    with_block_size(pattern.block_size, [&](auto size) {
      vectorised([&, take, values, x] {
        constexpr int rows = decltype(size)::value;
        for (Index point = begin; point < end; ++point) {
          const auto product = point_product<rows>(
              pattern.layout(point), values + pattern.first_block(point) * rows * rows,
              x + Offset{point} * rows);
          for (int row = 0; row < rows; ++row) take(point * rows + row, product[row]);
        }
      });
    });
  });
}

}  // namespace femish
