#pragma once

#include <span>
#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

// Each ordering returns new_of_old: row and column i move to new_of_old[i]. It looks only at the
// pattern of A + A^T, which must be square but may be disconnected or lack its diagonal.

/// Breadth first from `start`, taking each node's neighbours by ascending (degree, old number).
/// Every further component starts at its least node in that order.
std::vector<Index> cuthill_mckee(const CompressedRowMatrix& pattern, Index start);

/// Cuthill-McKee from a pseudo-peripheral node of each component, then reversed, which keeps the
/// band and never enlarges the profile.
std::vector<Index> reverse_cuthill_mckee(const CompressedRowMatrix& pattern);

/// METIS's fill-reducing ordering, the same on every run. It widens the band and the profile.
std::vector<Index> nested_dissection(const CompressedRowMatrix& pattern);

struct Envelope {
  /// max(j - i) + max(i - j) + 1 over the entries (i, j), or 0 if there are none.
  Offset band = 0;
  /// The sum of i - LOWEQ(i), where LOWEQ(i) <= i is the first column of row i in A + A^T + I.
  Offset profile = 0;
};

Envelope envelope_of(const CompressedRowMatrix& pattern);

/// The envelope that the pattern would have after renumbering.
Envelope envelope_of(const CompressedRowMatrix& pattern, std::span<const Index> new_of_old);

}  // namespace femish
