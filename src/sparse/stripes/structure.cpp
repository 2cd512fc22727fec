#include "sparse/stripes/structure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>

#include "core/error.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

bool holds(const CompressedRowMatrix& pattern, Position position) {
  const std::span<const Index> columns = pattern.columns_of(position.row);
  return std::binary_search(columns.begin(), columns.end(), position.column);
}

/// The stripes must be disjoint.
Offset uncovered_count(const StripeStructure& structure, const CompressedRowMatrix& pattern) {
  Offset count = pattern.entry_count();
  for (const Stripe& stripe : structure.stripes) {
    check_interrupt();
    for (const Position position : stripe) count -= holds(pattern, position) ? 1 : 0;
  }
  return count;
}

bool ascends_within(const Stripe& stripe, Index order) {
  Position previous{no_index, no_index};
  for (const Position position : stripe) {
    if (position.row <= previous.row || position.column <= previous.column) return false;
    previous = position;
  }
  return previous.row < order && previous.column < order;
}

/// A Fenwick tree that gives the greatest column added so far in rows 0..i.
class RightmostColumns {
 public:
  explicit RightmostColumns(Index order) : tree_(order, no_index) {}

  void add(Position position) {
    for (Index node = position.row; node < size_of(tree_); node |= node + 1) {
      tree_[node] = std::max(tree_[node], position.column);
    }
  }

  Index up_to(Index row) const {
    Index column = no_index;
    for (Index node = row; node >= 0; node = (node & (node + 1)) - 1) {
      column = std::max(column, tree_[node]);
    }
    return column;
  }

 private:
  std::vector<Index> tree_;
};

}  // namespace

StripeStructure constructive_stripes(const CompressedRowMatrix& pattern,
                                     std::span<const Offset> identities,
                                     std::span<const Offset> offsets) {
  require_square(pattern, "A stripe structure");
  const Index order = pattern.row_count;
  if (size_of(identities) != order ||
      std::adjacent_find(identities.begin(), identities.end(), std::greater_equal()) !=
          identities.end()) {
    throw Error("Constructive stripes need one row for each node, in the order of the grid")
        .to_fix("fem renumber columnwise; or: fem list stripes greedy");
  }

  StripeStructure structure{order};
  for (const Offset offset : offsets) {
    check_interrupt();
    Stripe& stripe = structure.stripes.emplace_back();
    Index column = 0;
    for (Index row = 0; row < order; ++row) {
      const Offset wanted = identities[row] + offset;
      while (column < order && identities[column] < wanted) ++column;
      if (column < order && identities[column] == wanted) stripe.push_back({row, column});
    }
  }
  if (const Offset missed = uncovered_count(structure, pattern); missed > 0) {
    throw Error(fmt::format("The constructive stripes miss {} of the non-zeros", missed))
        .because("The matrix couples nodes that are not neighbours in the grid.")
        .to_fix("fem list stripes greedy");
  }
  return structure;
}

StripeStructure trimmed_stripes(StripeStructure structure, const CompressedRowMatrix& pattern) {
  for (Stripe& stripe : structure.stripes) {
    check_interrupt();
    std::erase_if(stripe, [&](Position position) { return !holds(pattern, position); });
  }
  return structure;
}

// Patience sorting. Stripes grow upwards from the last row, and each entry joins the lowest one
// that it can extend. That keeps their leading columns sorted, so a bisection finds it.
StripeStructure greedy_stripes(const CompressedRowMatrix& pattern) {
  require_square(pattern, "A stripe structure");
  StripeStructure structure{pattern.row_count};
  std::vector<Index> leading;
  for (Index row = pattern.row_count - 1; row >= 0; --row) {
    check_interrupt();
    for (const Index column : pattern.columns_of(row)) {
      const auto k = std::upper_bound(leading.begin(), leading.end(), column) - leading.begin();
      if (k == size_of(leading)) {
        leading.emplace_back();
        structure.stripes.emplace_back();
      }
      leading[k] = column;
      structure.stripes[k].push_back({row, column});
    }
  }
  for (Stripe& stripe : structure.stripes) std::reverse(stripe.begin(), stripe.end());
  return structure;
}

bool is_valid(const StripeStructure& structure, const CompressedRowMatrix& pattern) {
  if (pattern.row_count != structure.order || pattern.column_count != structure.order) return false;

  // Stripes skip rows, so "below" is not transitive: each is compared with all the lower ones.
  RightmostColumns lower(structure.order);
  for (const Stripe& stripe : structure.stripes) {
    check_interrupt();
    if (!ascends_within(stripe, structure.order)) return false;
    for (const Position position : stripe) {
      if (position.column <= lower.up_to(position.row)) return false;
    }
    for (const Position position : stripe) lower.add(position);
  }
  return uncovered_count(structure, pattern) == 0;
}

// The positions to compare are those with the same i + k.
OverlapClass overlap_class_of(const StripeStructure& structure) {
  OverlapClass overlap = OverlapClass::strict;
  std::vector<Index> rightmost(Offset{structure.order} + structure.stripe_count(), no_index);
  for (Index k = 0; k < structure.stripe_count(); ++k) {
    check_interrupt();
    for (const Position position : structure.stripes[k]) {
      Index& lower_column = rightmost[Offset{position.row} + k];
      if (lower_column > position.column) return OverlapClass::overlapping;
      if (lower_column == position.column) overlap = OverlapClass::non_overlapping;
      lower_column = position.column;
    }
  }
  return overlap;
}

std::string_view name_of(OverlapClass overlap) {
  constexpr std::array<std::string_view, 3> names{"strict", "non-overlapping", "overlapping"};
  return names[static_cast<int>(overlap)];
}

Index separation_of(const StripeStructure& structure) {
  Index separation = 0;
  for (Index k = 0; k + 1 < structure.stripe_count(); ++k) {
    const Stripe& above = structure.stripes[k + 1];
    auto match = above.begin();
    for (const Position position : structure.stripes[k]) {
      while (match != above.end() && match->row < position.row) ++match;
      if (match != above.end() && match->row == position.row) {
        separation = std::max(separation, match->column - position.column);
      }
    }
  }
  return separation;
}

}  // namespace femish
