#include "physics/finite/block_product.hpp"

#include <array>
#include <cstring>

#include "core/vector_unit.hpp"

namespace femish::finite {
namespace {

struct Operands {
  std::span<const double* const> left;
  Index height;
  const double* right;
  Index width;
  double* result;
};

// A tile of C stays in registers while the rows of A and B stream past.
template <class Vector, int Rows, int Vectors>
void add_tile(const Operands& operands, Offset row, Offset column) {
  constexpr Offset lanes = sizeof(Vector) / sizeof(double);
  std::array<std::array<Vector, Vectors>, Rows> sums{};
  const double* right = operands.right + column;
  for (const double* left : operands.left) {
    for (int j = 0; j < Vectors; ++j) {
      Vector entries;
      std::memcpy(&entries, right + j * lanes, sizeof entries);
      for (int i = 0; i < Rows; ++i) sums[i][j] += left[row + i] * entries;
    }
    right += operands.width;
  }
  for (int i = 0; i < Rows; ++i) {
    double* result = operands.result + (row + i) * operands.width + column;
    for (int j = 0; j < Vectors; ++j) {
      for (int lane = 0; lane < lanes; ++lane) result[j * lanes + lane] += sums[i][j][lane];
    }
  }
}

template <class Vector, int Rows>
void add_rows(const Operands& operands, Index row) {
  constexpr Index lanes = sizeof(Vector) / sizeof(double);
  Index column = 0;
  for (; column + 3 * lanes <= operands.width; column += 3 * lanes)
    add_tile<Vector, Rows, 3>(operands, row, column);
  for (; column < operands.width; column += lanes) add_tile<Vector, Rows, 1>(operands, row, column);
}

template <class Vector>
void add_all(const Operands& operands) {
  Index row = 0;
  for (; row + 4 <= operands.height; row += 4) add_rows<Vector, 4>(operands, row);
  for (; row < operands.height; ++row) add_rows<Vector, 1>(operands, row);
}

using Two [[gnu::vector_size(16)]] = double;

#ifdef __x86_64__
using Four [[gnu::vector_size(32)]] = double;
using Eight [[gnu::vector_size(64)]] = double;

[[gnu::flatten, gnu::target("avx2,fma")]] void add_with_avx2(const Operands& operands) {
  add_all<Four>(operands);
}

[[gnu::flatten, gnu::target("avx512f,fma")]] void add_with_avx512(const Operands& operands) {
  add_all<Eight>(operands);
}
#endif

}  // namespace

void add_block_product(std::span<const double* const> left, Index height, const double* right,
                       Index width, double* result) {  // NOLINT(readability-non-const-parameter)
  const Operands operands{left, height, right, width, result};
#ifdef __x86_64__
  const VectorUnit unit = widest_vector_unit();
  if (unit == VectorUnit::avx512) return add_with_avx512(operands);
  if (unit == VectorUnit::avx2) return add_with_avx2(operands);
#endif
  add_all<Two>(operands);
}

}  // namespace femish::finite
