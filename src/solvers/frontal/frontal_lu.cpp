#include "solvers/frontal/frontal_lu.hpp"

#include <algorithm>
#include <cmath>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "solvers/frontal/block_product.hpp"

namespace femish {
namespace {

constexpr Index panel_width = 32;

// The diagonal is the pivot unless it is this much smaller than another candidate.
constexpr double pivot_threshold = 0.01;

// A padded product may start at any column, and runs over into zeros.
Index stride_of(const Front& front) { return padded_width(size_of(front.unknowns)) + 8; }

}  // namespace

FrontalLu::FrontalLu(const CompressedRowMatrix& matrix)
    : fronts_(plan_fronts(matrix)),
      front_of_(matrix.row_count),
      starts_{0},
      columns_(fronts_.size()),
      local_(matrix.row_count) {
  Offset largest = 0;
  for (Index place = 0; place < size_of(fronts_); ++place) {
    const Front& front = fronts_[place];
    for (Index i = 0; i < front.pivot_count; ++i) front_of_[front.unknowns[i]] = place;
    starts_.push_back(starts_.back() + Offset{front.pivot_count} * stride_of(front));
    largest = std::max(largest, std::ssize(front.unknowns) * stride_of(front));
  }
  require_memory(16.0 * static_cast<double>(starts_.back() + largest));
  lower_.resize(starts_.back());
  upper_.resize(starts_.back());
  dense_.resize(largest);
  stack_.reserve(2 * largest);

  // The pattern is symmetric, so going down a column meets the entries of its row in order.
  std::vector<Offset> next(matrix.row_index.begin(), matrix.row_index.end());
  mirrors_.reserve(matrix.entry_count());
  for (const Index column : matrix.column_index) mirrors_.push_back(next[column]++);
}

bool FrontalLu::factorise(const CompressedRowMatrix& matrix, std::span<const double> scales) {
  remainders_.clear();
  stack_.clear();
  for (Index place = 0; place < size_of(fronts_); ++place) {
    assemble(place, matrix, scales);
    if (!eliminate(place)) return false;
    set_aside(place);
  }
  return true;
}

void FrontalLu::assemble(Index place, const CompressedRowMatrix& matrix,
                         std::span<const double> scales) {
  const Front& front = fronts_[place];
  const Offset stride = stride_of(front);
  std::fill_n(dense_.begin(), stride * size_of(front.unknowns), 0);
  for (Index i = 0; i < size_of(front.unknowns); ++i) local_[front.unknowns[i]] = i;

  for (Index i = 0; i < front.pivot_count; ++i) {
    const Index row = front.unknowns[i];
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      const Index column = matrix.column_index[entry];
      if (front_of_[column] < place) continue;
      const double scale = scales[row] * scales[column];
      dense_[i * stride + local_[column]] = scale * matrix.values[entry];
      if (front_of_[column] > place)
        dense_[local_[column] * stride + i] = scale * matrix.values[mirrors_[entry]];
    }
  }

  std::vector<Index> places;
  for (Index child = 0; child < front.child_count; ++child) {
    const Remainder remainder = remainders_.back();
    remainders_.pop_back();
    places.clear();
    for (const Index unknown : remainder.unknowns) places.push_back(local_[unknown]);
    const double* value = stack_.data() + remainder.start;
    for (const Index row : places) {
      double* target = &dense_[row * stride];
      for (const Index column : places) target[column] += *value++;
    }
    stack_.resize(remainder.start);
  }
}

// Crout's method within each panel of pivots, and then one product for the rest of the front.
bool FrontalLu::eliminate(Index place) {
  const Front& front = fronts_[place];
  const Index order = size_of(front.unknowns);
  const Index stride = stride_of(front);
  columns_[place] = front.unknowns;
  for (Index panel = 0; panel < front.pivot_count; panel += panel_width) {
    check_interrupt();
    const Index end = std::min(panel + panel_width, front.pivot_count);
    std::vector<const double*> lower_rows;
    std::vector<const double*> upper_rows;
    for (Index pivot = panel; pivot < end; ++pivot) {
      if (!take_pivot(place, pivot, panel, lower_rows, upper_rows)) return false;
      lower_rows.push_back(&lower_[starts_[place] + Offset{pivot} * stride]);
      upper_rows.push_back(&dense_[Offset{pivot} * stride]);
    }
    for_each_range(order - end, 128, [&](Index first, Index last) {
      add({lower_rows, upper_rows.front() + end, dense_.data() + Offset{end + first} * stride + end,
           last - first, padded_width(order - end), stride, end + first});
    });
  }
  std::copy_n(dense_.begin(), Offset{front.pivot_count} * stride, upper_.begin() + starts_[place]);
  return true;
}

bool FrontalLu::take_pivot(Index place, Index pivot, Index panel,
                           std::span<const double* const> lower_rows,
                           std::span<const double* const> upper_rows) {
  const Front& front = fronts_[place];
  const Index order = size_of(front.unknowns);
  const Index stride = stride_of(front);
  const Index width = padded_width(order - pivot);
  double* upper = &dense_[Offset{pivot} * stride];
  add({lower_rows, &dense_[Offset{panel} * stride + pivot], upper + pivot, 1, width, stride,
       pivot});

  const double* largest = std::max_element(upper + pivot, upper + front.pivot_count,
                                           [](double a, double b) { return a * a < b * b; });
  if (std::abs(upper[pivot]) < pivot_threshold * std::abs(*largest)) {
    const Offset other = largest - upper;
    for (Offset row = 0; row < order; ++row)
      std::swap(dense_[row * stride + pivot], dense_[row * stride + other]);
    std::swap(columns_[place][pivot], columns_[place][other]);
  }
  if (!std::isnormal(upper[pivot])) return false;

  double* lower = &lower_[starts_[place] + Offset{pivot} * stride];
  for (Offset row = pivot + 1; row < order; ++row) lower[row] = dense_[row * stride + pivot];
  add({upper_rows, &lower_[starts_[place] + Offset{panel} * stride + pivot + 1], lower + pivot + 1,
       1, padded_width(order - pivot - 1), stride, pivot});
  const double scale = -1 / upper[pivot];
  for (Index row = pivot + 1; row < order; ++row) lower[row] *= scale;
  return true;
}

void FrontalLu::set_aside(Index place) {
  const Front& front = fronts_[place];
  const std::span<const Index> border = std::span(front.unknowns).subspan(front.pivot_count);
  if (border.empty()) return;
  remainders_.push_back({border, std::ssize(stack_)});
  for (Offset row = front.pivot_count; row < std::ssize(front.unknowns); ++row) {
    const double* first = &dense_[row * stride_of(front) + front.pivot_count];
    stack_.insert(stack_.end(), first, first + border.size());
  }
}

std::optional<Index> FrontalLu::negative_pivot_count() const {
  Index count = 0;
  for (Index place = 0; place < size_of(fronts_); ++place) {
    const Front& front = fronts_[place];
    if (columns_[place] != front.unknowns) return std::nullopt;
    for (Offset pivot = 0; pivot < front.pivot_count; ++pivot) {
      if (upper_[starts_[place] + pivot * stride_of(front) + pivot] < 0) ++count;
    }
  }
  return count;
}

void FrontalLu::solve(std::span<double> values) const {
  std::vector<double> local;
  const auto gather = [&](const Front& front) {
    local.clear();
    for (const Index unknown : front.unknowns) local.push_back(values[unknown]);
  };
  for (Index place = 0; place < size_of(fronts_); ++place) {
    const Front& front = fronts_[place];
    gather(front);
    for (Index pivot = 0; pivot < front.pivot_count; ++pivot) {
      const double* lower = &lower_[starts_[place] + Offset{pivot} * stride_of(front)];
      const double value = local[pivot];
      for (Index row = pivot + 1; row < size_of(local); ++row) local[row] += value * lower[row];
    }
    for (Index i = 0; i < size_of(local); ++i) values[front.unknowns[i]] = local[i];
  }
  for (Index place = size_of(fronts_) - 1; place >= 0; --place) {
    const Front& front = fronts_[place];
    gather(front);
    const Index order = size_of(local);
    for (Index pivot = front.pivot_count - 1; pivot >= 0; --pivot) {
      const double* upper = &upper_[starts_[place] + Offset{pivot} * stride_of(front)];
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index column = pivot + 1; column < order; ++column) sum += upper[column] * local[column];
      local[pivot] = (local[pivot] - sum) / upper[pivot];
    }
    for (Index i = 0; i < front.pivot_count; ++i) values[columns_[place][i]] = local[i];
  }
}

}  // namespace femish
