#include "solvers/frontal/block_product.hpp"

#include <array>
#include <cstring>

#include "core/vector_unit.hpp"

namespace femish {
namespace {

// A tile of C stays in registers while the rows of A and B stream past.
template <class Vector, int Rows, int Vectors>
void add_tile(const BlockProduct& product, Offset row, Offset column) {
  constexpr Offset lanes = sizeof(Vector) / sizeof(double);
  std::array<std::array<Vector, Vectors>, Rows> sums{};
  const double* right = product.right + column;
  for (const double* left : product.left) {
    for (int j = 0; j < Vectors; ++j) {
      Vector entries;
      std::memcpy(&entries, right + j * lanes, sizeof entries);
      for (int i = 0; i < Rows; ++i) sums[i][j] += left[product.left_skip + row + i] * entries;
    }
    right += product.stride;
  }
  for (int i = 0; i < Rows; ++i) {
    double* result = product.result + (row + i) * product.stride + column;
    for (int j = 0; j < Vectors; ++j) {
      Vector entries;
      std::memcpy(&entries, result + j * lanes, sizeof entries);
      entries += sums[i][j];
      std::memcpy(result + j * lanes, &entries, sizeof entries);
    }
  }
}

template <class Vector, int Rows>
void add_rows(const BlockProduct& product, Index row) {
  constexpr Index lanes = sizeof(Vector) / sizeof(double);
  Index column = 0;
  for (; column + 3 * lanes <= product.width; column += 3 * lanes)
    add_tile<Vector, Rows, 3>(product, row, column);
  for (; column < product.width; column += lanes) add_tile<Vector, Rows, 1>(product, row, column);
}

template <class Vector>
void add_all(const BlockProduct& product) {
  Index row = 0;
  for (; row + 4 <= product.height; row += 4) add_rows<Vector, 4>(product, row);
  for (; row < product.height; ++row) add_rows<Vector, 1>(product, row);
}

using Two [[gnu::vector_size(16)]] = double;

#ifdef __x86_64__
using Four [[gnu::vector_size(32)]] = double;
using Eight [[gnu::vector_size(64)]] = double;

[[gnu::flatten, gnu::target("avx2,fma")]] void add_with_avx2(const BlockProduct& product) {
  add_all<Four>(product);
}

[[gnu::flatten, gnu::target("avx512f,fma")]] void add_with_avx512(const BlockProduct& product) {
  add_all<Eight>(product);
}
#endif

}  // namespace

void add(const BlockProduct& product) {
#ifdef __x86_64__
  const VectorUnit unit = widest_vector_unit();
  if (unit == VectorUnit::avx512) return add_with_avx512(product);
  if (unit == VectorUnit::avx2) return add_with_avx2(product);
#endif
  add_all<Two>(product);
}

}  // namespace femish
