#pragma once

#include <algorithm>
#include <span>

#include "solvers/profile/strip_store.hpp"

namespace femish::profile {

/// A factorised matrix, in any format. A solve is `forward`, then `backward`, in place.
class Factors {
 public:
  Factors() = default;
  Factors(const Factors&) = delete;
  Factors& operator=(const Factors&) = delete;
  virtual ~Factors() = default;

  /// Eliminates, which leaves b* in the kept equations.
  virtual void forward(std::span<double> x) const = 0;
  /// Substitutes back, given x2 in the kept equations.
  virtual void backward(std::span<double> x) const = 0;

  virtual const StripStore& store() const = 0;
};

/// Calls `visit(column, value)` on a row's entries in the columns begin .. end - 1.
template <class Visit>
void for_each_entry(const CompressedRowMatrix& matrix, Index row, Index begin, Index end,
                    Visit&& visit) {
  const std::span<const Index> columns = matrix.columns_of(row);
  auto column = std::lower_bound(columns.begin(), columns.end(), begin);
  for (; column != columns.end() && *column < end; ++column) {
    visit(*column, matrix.values_of(row)[column - columns.begin()]);
  }
}

}  // namespace femish::profile
