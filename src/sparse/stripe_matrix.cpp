#include "sparse/stripe_matrix.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "sparse/stripes/slice_kernels.hpp"

namespace femish {
namespace {

/// Merges the rows of one slice by ascending j - i. Appends their values, and sets their layout.
void merge_rows(const CompressedRowMatrix& matrix, Index first_row, Array<double>& values,
                std::vector<Index>& layout) {
  constexpr Index exhausted = std::numeric_limits<Index>::max();
  std::array<Offset, slice_height> entries{};
  std::array<Index, slice_height> offsets{};
  offsets.fill(exhausted);
  const auto move_to = [&](Index lane, Offset entry) {
    const Index row = first_row + lane;
    entries[lane] = entry;
    offsets[lane] =
        entry < matrix.row_index[row + 1] ? matrix.column_index[entry] - row : exhausted;
  };
  for (Index lane = 0; lane < std::min(slice_height, matrix.row_count - first_row); ++lane) {
    move_to(lane, matrix.row_index[first_row + lane]);
  }

  layout.assign(1, 0);
  while (true) {
    const Index offset = *std::min_element(offsets.begin(), offsets.end());
    if (offset == exhausted) return;
    Index mask = 0;
    for (Index lane = 0; lane < slice_height; ++lane) {
      if (offsets[lane] != offset) continue;
      mask |= 1 << lane;
      values.push_back(matrix.values.empty() ? 0 : matrix.values[entries[lane]]);
      move_to(lane, entries[lane] + 1);
    }
    layout.insert(layout.end(), {offset, mask});
    ++layout[0];
  }
}

/// Appends layouts to an array, unless they are there already.
class LayoutPool {
 public:
  explicit LayoutPool(Array<Index>& layouts) : layouts_(layouts) {}

  Offset start_of(std::span<const Index> layout) {
    const std::string_view bytes(reinterpret_cast<const char*>(layout.data()), layout.size_bytes());
    const auto end = static_cast<Offset>(layouts_.size());
    const Offset start =
        start_of_hash_.try_emplace(std::hash<std::string_view>()(bytes), end).first->second;
    const auto unmatched =
        std::mismatch(layout.begin(), layout.end(), layouts_.begin() + start, layouts_.end()).first;
    if (unmatched == layout.end()) return start;
    layouts_.insert(layouts_.end(), layout.begin(), layout.end());
    return end;
  }

 private:
  Array<Index>& layouts_;
  std::unordered_map<std::size_t, Offset> start_of_hash_;
};

/// Calls `visit(row, column, value)` for every entry. Within a row, the columns ascend.
template <class Visit>
void for_each_entry(const StripeMatrix& matrix, Visit visit) {
  for (Index number = 0; number < matrix.slice_count(); ++number) {
    check_interrupt();
    const Slice slice = matrix.slice(number);
    const double* value = slice.values;
    for (Index k = 0; k < slice.stripe_count; ++k) {
      for (Index lane = 0; lane < slice_height; ++lane) {
        const Index row = number * slice_height + lane;
        if (slice.has(k, lane)) visit(row, row + slice.offset(k), *value++);
      }
    }
  }
}

}  // namespace

Index StripeMatrix::stripe_count() const {
  Index most = 0;
  for (Index number = 0; number < slice_count(); ++number) {
    most = std::max(most, slice(number).stripe_count);
  }
  return most;
}

StripeMatrix to_stripes(const CompressedRowMatrix& matrix) {
  require_square(matrix, "Stripe storage");
  StripeMatrix stripes{{matrix.row_count, matrix.column_count}};
  stripes.values.reserve(matrix.entry_count());
  LayoutPool pool(stripes.column_index);
  std::vector<Index> layout;
  for (Index first_row = 0; first_row < matrix.row_count; first_row += slice_height) {
    check_interrupt();
    stripes.row_index.push_back(stripes.entry_count());
    merge_rows(matrix, first_row, stripes.values, layout);
    stripes.row_index.push_back(pool.start_of(layout));
  }
  return stripes;
}

CompressedRowMatrix to_compressed_rows(const StripeMatrix& matrix) {
  CompressedRowMatrix result{{matrix.row_count, matrix.column_count}};
  result.row_index.assign(Offset{matrix.row_count} + 1, 0);
  for_each_entry(matrix, [&](Index row, Index, double) { ++result.row_index[row + 1]; });
  std::partial_sum(result.row_index.begin(), result.row_index.end(), result.row_index.begin());

  result.column_index.resize(matrix.entry_count());
  result.values.resize(matrix.entry_count());
  Array<Offset> next_entry = result.row_index;
  for_each_entry(matrix, [&](Index row, Index column, double value) {
    const Offset entry = next_entry[row]++;
    result.column_index[entry] = column;
    result.values[entry] = value;
  });
  return result;
}

void multiply(const StripeMatrix& matrix, std::span<const double> x, std::span<double> y,
              VectorUnit unit) {
  // A matrix this large would push y out of the cache before anyone could read it there.
  const bool streams = matrix.entry_count() > Offset{1} << 23;
  for_each_range(matrix.slice_count(), 1024, [&](Index begin, Index end) {
    with_slice_kernel(unit, [&](auto kernel) {
      for (Index number = begin; number < end; ++number) {
        const Index first_row = number * slice_height;
        const Slice slice = matrix.slice(number);
        // The top stripe is the first to meet each part of x.
        if (slice.stripe_count > 0) {
          __builtin_prefetch(&x[first_row] + slice.offset(slice.stripe_count - 1) + 64);
        }
        const Lanes sums = kernel.product(slice, &x[first_row], prefetch_distance);
        const std::span<double> rest = y.subspan(first_row, matrix.row_count - first_row);
        if (streams) {
          stream_lanes(sums, rest);
        } else {
          store_lanes(sums, rest);
        }
      }
    });
    if (streams) finish_streaming();
  });
}

}  // namespace femish
