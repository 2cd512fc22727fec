#include "core/pack.hpp"

#include "core/vectorised.hpp"

namespace femish {
namespace {

/// So many sums hide the latency of the multiplier, and still fit in registers half as wide.
constexpr Index rows_in_group = 6;

}  // namespace

PackTable::PackTable(Index row_count, std::vector<Index> places,
                     const std::function<double(Index row, Index k)>& entry)
    : row_count_(row_count), places_(std::move(places)) {
  for (Index first = 0; first < row_count; first += rows_in_group) {
    for (Index k = 0; k < size_of(places_); ++k) {
      for (Index row = first; row < first + rows_in_group; ++row)
        entries_.push_back(row < row_count ? entry(row, k) : 0);
    }
  }
}

void PackTable::multiply(const Pack* from, Pack* to, const Shape& shape) const {
  vectorised([from, to, shape, this] {
    for (Index n = 0; n < shape.count; ++n) {
      const Pack* column = from + n * shape.from_stride;
      const double* entries = entries_.data();
      for (Index first = 0; first < row_count_; first += rows_in_group) {
        std::array<Pack, rows_in_group> sums;
#pragma GCC unroll 6
        for (Index row = 0; row < rows_in_group; ++row) sums[row].fill(0);
        for (const Index place : places_) {
#pragma GCC unroll 6
          for (Index row = 0; row < rows_in_group; ++row)
            sums[row].lanes += entries[row] * column[place].lanes;
          entries += rows_in_group;
        }
#pragma GCC unroll 6
        for (Index row = 0; row < rows_in_group; ++row) {
          if (first + row >= row_count_) break;
          Pack& result = to[(first + row) * shape.to_stride + n];
          if (shape.adds) sums[row] += result;
          result.lanes = sums[row].lanes;
        }
      }
    }
  });
}

}  // namespace femish
