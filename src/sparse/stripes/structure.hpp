#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "sparse/compressed_row.hpp"

// After R. Melhem, "Determination of stripe structures for finite element matrices".

namespace femish {

struct Position {
  Index row;
  Index column;

  bool operator==(const Position&) const = default;
};

/// Positions (i, s(i)) whose rows and columns both strictly ascend: a diagonal that may bend.
using Stripe = std::vector<Position>;

/// Stripes that cover the non-zeros of a square matrix, lowest first: whenever k < q and i <= i',
/// s_k(i) < s_q(i').
struct StripeStructure {
  Index order = 0;
  std::vector<Stripe> stripes;

  Index stripe_count() const { return size_of(stripes); }
};

/// The stripes of a grid matrix, one for each of the ascending `offsets` (see GridNumbering).
/// Stripe d joins each row to the one whose identity is greater by d, even where the matrix has a
/// zero. Throws unless `identities`, one for each row, ascend and the stripes cover the pattern.
StripeStructure constructive_stripes(const CompressedRowMatrix& pattern,
                                     std::span<const Offset> identities,
                                     std::span<const Offset> offsets);

/// `structure` without the positions that `pattern` lacks. A stripe left empty keeps its place.
StripeStructure trimmed_stripes(StripeStructure structure, const CompressedRowMatrix& pattern);

/// The fewest stripes that cover any square pattern. They usually overlap.
StripeStructure greedy_stripes(const CompressedRowMatrix& pattern);

/// Whether the stripes ascend, lie each below every later one, and cover `pattern`.
bool is_valid(const StripeStructure& structure, const CompressedRowMatrix& pattern);

/// How s_k(i) compares with s_(k+m)(i-m), over all k, i and m >= 1.
enum class OverlapClass {
  strict,           ///< always less
  non_overlapping,  ///< sometimes equal, never greater
  overlapping       ///< sometimes greater
};

OverlapClass overlap_class_of(const StripeStructure& structure);

/// "strict", "non-overlapping" or "overlapping".
std::string_view name_of(OverlapClass overlap);

/// The greatest s_(k+1)(i) - s_k(i), or 0 if no two consecutive stripes share a row.
Index separation_of(const StripeStructure& structure);

}  // namespace femish
