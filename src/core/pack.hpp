#pragma once

#include <array>
#include <functional>
#include <vector>

#include "core/index.hpp"

namespace femish {

/// The same quantity in each of eight elements, so that one instruction serves them all. Do the
/// arithmetic inside `vectorised`, and pass packs to other source files only by reference.
struct alignas(64) Pack {
  static constexpr int width = 8;
  using Lanes [[gnu::vector_size(width * sizeof(double))]] = double;

  Lanes lanes;

  double operator[](int lane) const { return lanes[lane]; }
  void set(int lane, double value) { lanes[lane] = value; }
  void fill(double value) { lanes = Lanes{} + value; }

  void operator+=(const Pack& other) { lanes += other.lanes; }
};

// clang-format off
[[gnu::always_inline]] inline Pack operator+(const Pack& a, const Pack& b) { return {a.lanes + b.lanes}; }
[[gnu::always_inline]] inline Pack operator-(const Pack& a, const Pack& b) { return {a.lanes - b.lanes}; }
[[gnu::always_inline]] inline Pack operator*(const Pack& a, const Pack& b) { return {a.lanes * b.lanes}; }
[[gnu::always_inline]] inline Pack operator*(double a, const Pack& b) { return {a * b.lanes}; }
[[gnu::always_inline]] inline Pack operator/(double a, const Pack& b) { return {a / b.lanes}; }
// clang-format on

using PackVector = std::array<Pack, 3>;
using PackTensor = std::array<PackVector, 3>;

[[gnu::always_inline]] inline Pack dot(const PackVector& a, const PackVector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// A small table of numbers that multiplies packs. All the heavy work on elements has this form:
///
///     to[row * to_stride + n] = sum over k of table(row, k) from[n * from_stride + places[k]]
class PackTable {
 public:
  struct Shape {
    Index count = 1;  ///< of the values of n
    Offset from_stride = 0;
    Offset to_stride = 1;
    bool adds = false;  ///< to what `to` holds
  };

  PackTable() = default;
  PackTable(Index row_count, std::vector<Index> places,
            const std::function<double(Index row, Index k)>& entry);

  Index row_count() const { return row_count_; }
  void multiply(const Pack* from, Pack* to, const Shape& shape) const;

 private:
  Index row_count_ = 0;
  std::vector<Index> places_;
  std::vector<double> entries_;  ///< by group of rows, then by k
};

}  // namespace femish
