#include "sparse/equilibration.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

#include "core/interrupt.hpp"

namespace femish {
namespace {

constexpr int greatest_exponent = 1022;

// The Hungarian method matches rows to columns so that the product of the entries is greatest. Its
// dual variables are the exponents of the scales: an entry's slack is the number of doublings by
// which it falls short of 1 once it is scaled, and is 0 for those that are matched.
class ScaledMatching {
 public:
  ScaledMatching(const CompressedRowMatrix& matrix, std::vector<int> column_exponents,
                 bool scales_rows_first)
      : matrix_(&matrix),
        row_exponents_(matrix.row_count),
        column_exponents_(std::move(column_exponents)),
        row_of_(matrix.row_count, no_index),
        column_of_(matrix.row_count, no_index) {
    tighten(scales_rows_first);
    tighten(!scales_rows_first);
    for (const bool is_diagonal_only : {true, false}) {
      for (Index row = 0; row < matrix.row_count; ++row) {
        if (column_of_[row] != no_index) continue;
        for_each_slack(row, [&](Index column, int slack) {
          if (slack > 0 || (is_diagonal_only && column != row)) return;
          if (column_of_[row] != no_index || row_of_[column] != no_index) return;
          row_of_[column] = row;
          column_of_[row] = column;
        });
      }
    }
  }

  Offset unmatched_count() const { return std::ranges::count(column_of_, no_index); }

  bool dwarfs_a_diagonal_entry() const {
    bool found = false;
    for (Index row = 0; row < matrix_->row_count; ++row)
      for_each_slack(row, [&](Index column, int slack) { found |= column == row && slack > 8; });
    return found;
  }

  bool is_in_range() const {
    const auto fits = [](int exponent) { return std::abs(exponent) <= greatest_exponent; };
    return std::ranges::all_of(row_exponents_, fits) &&
           std::ranges::all_of(column_exponents_, fits);
  }

  void complete() {
    if (unmatched_count() == 0) return;
    distances_.assign(row_of_.size(), far);
    reached_from_.resize(row_of_.size());
    for (Index row = 0; row < matrix_->row_count; ++row) {
      if (column_of_[row] == no_index && !augment(row)) return;
    }
  }

  Equilibration scales() const {
    const auto powers = [](const std::vector<int>& exponents) {
      std::vector<double> values(exponents.size());
      std::ranges::transform(exponents, values.begin(), [](int exponent) {
        return std::ldexp(1.0, std::clamp(exponent, -greatest_exponent, greatest_exponent));
      });
      return values;
    };
    return {powers(row_exponents_), powers(column_exponents_)};
  }

 private:
  static constexpr int far = 1 << 30;

  template <class Visit>
  void for_each_slack(Index row, Visit visit) const {
    for (Offset entry = matrix_->row_index[row]; entry < matrix_->row_index[row + 1]; ++entry) {
      const double value = matrix_->values[entry];
      const Index column = matrix_->column_index[entry];
      if (value != 0 && std::isfinite(value))
        visit(column, -std::ilogb(value) - row_exponents_[row] - column_exponents_[column]);
    }
  }

  // Brings the largest entry of each row, or of each column, to 1.
  void tighten(bool by_rows) {
    std::vector<int> least(row_of_.size(), far);
    for (Index row = 0; row < matrix_->row_count; ++row) {
      for_each_slack(row, [&](Index column, int slack) {
        int& own = least[by_rows ? row : column];
        own = std::min(own, slack);
      });
    }
    std::vector<int>& exponents = by_rows ? row_exponents_ : column_exponents_;
    for (std::size_t i = 0; i < least.size(); ++i) exponents[i] += least[i] == far ? 0 : least[i];
  }

  // Dijkstra's search for the path of least slack to a column that is free. False if there is none.
  bool augment(Index start) {
    check_interrupt();
    using Arrival = std::pair<int, Index>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> waiting;
    std::vector<Index> seen;
    int length = far;
    Index end = no_index;
    const auto leave = [&](Index row, int distance) {
      for_each_slack(row, [&](Index column, int slack) {
        if (distance + slack >= std::min(length, distances_[column])) return;
        if (std::exchange(distances_[column], distance + slack) == far) seen.push_back(column);
        reached_from_[column] = row;
        if (row_of_[column] != no_index) return waiting.emplace(distance + slack, column);
        length = distance + slack;
        end = column;
      });
    };
    leave(start, 0);
    while (!waiting.empty() && waiting.top().first < length) {
      const auto [distance, column] = waiting.top();
      waiting.pop();
      if (distance == distances_[column]) leave(row_of_[column], distance);
    }
    if (end == no_index) return false;

    row_exponents_[start] += length;
    for (const Index column : seen) {
      const int gain = length - std::exchange(distances_[column], far);
      if (gain <= 0) continue;
      column_exponents_[column] -= gain;
      row_exponents_[row_of_[column]] += gain;
    }
    for (Index column = end; column != no_index;) {
      const Index row = row_of_[column] = reached_from_[column];
      column = std::exchange(column_of_[row], column);
    }
    return true;
  }

  const CompressedRowMatrix* matrix_;
  std::vector<int> row_exponents_;
  std::vector<int> column_exponents_;
  std::vector<Index> row_of_;
  std::vector<Index> column_of_;
  std::vector<int> distances_;  // by column, as is the next
  std::vector<Index> reached_from_;
};

// The exponents of C for which R A C has a unit diagonal, and mirrored entries of one size along a
// spanning tree. A column with no diagonal entry is put out of the way, to be scaled later.
std::vector<int> symmetrising_exponents(const CompressedRowMatrix& matrix) {
  constexpr double log_of_noise = -60;
  const auto log_at = [&](Index i, Index j) { return std::log2(std::abs(matrix.at(i, j))); };
  std::vector<double> diagonal(matrix.row_count);
  for (Index i = 0; i < matrix.row_count; ++i) diagonal[i] = log_at(i, i);

  std::vector<int> exponents(matrix.row_count);
  std::vector<double> skews(matrix.row_count, NAN);  // the row's exponent less the column's
  std::queue<Index> waiting;
  for (Index root = 0; root < matrix.row_count; ++root) {
    if (!std::isnan(skews[root])) continue;
    skews[root] = 0;
    for (waiting.push(root); !waiting.empty(); waiting.pop()) {
      const Index i = waiting.front();
      const double exponent = -(diagonal[i] + skews[i]) / 2;
      exponents[i] = std::isfinite(exponent) ? static_cast<int>(std::lround(exponent))
                                             : -4 * greatest_exponent;
      for (const Index j : matrix.columns_of(i)) {
        if (!std::isnan(skews[j]) ||
            !(log_at(i, j) + log_at(j, i) - diagonal[i] - diagonal[j] > log_of_noise))
          continue;
        skews[j] = skews[i] + log_at(i, j) - log_at(j, i);
        waiting.push(j);
      }
    }
  }
  return exponents;
}

}  // namespace

// Many scalings meet the bounds, and a long search ends at a lopsided one, which misleads pivoting.
// So it starts from the best of three: those that undo a scaling of the rows, of the columns, and
// of both.
Equilibration equilibration_of(const CompressedRowMatrix& matrix) {
  ScaledMatching matching(matrix, std::vector<int>(matrix.row_count), true);
  const auto consider = [&](ScaledMatching other) {
    if (other.unmatched_count() < matching.unmatched_count() && other.is_in_range())
      matching = std::move(other);
  };
  if (matching.unmatched_count() > 0) consider({matrix, std::vector<int>(matrix.row_count), false});
  if (matching.unmatched_count() > 0 && matching.dwarfs_a_diagonal_entry())
    consider({matrix, symmetrising_exponents(matrix), true});
  matching.complete();
  return matching.scales();
}

CompressedRowMatrix equilibrated(CompressedRowMatrix matrix, const Equilibration& scales) {
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      double& value = matrix.values[entry];
      value = value * scales.rows[row] * scales.columns[matrix.column_index[entry]];
    }
  }
  return matrix;
}

}  // namespace femish
