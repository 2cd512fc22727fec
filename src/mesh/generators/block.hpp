#pragma once

#include <vector>

#include "mesh/generators/lattice_mesher.hpp"

namespace femish {

/// How one edge of a block is divided into elements.
struct Division {
  std::array<Index, 3> counts{1, 0, 0};  ///< of coarse, fine, then coarse elements
  Index ratio = 1;                       ///< of coarse to fine
  std::vector<double> positions;         ///< if given, those of the inner nodes, between 0 and 1

  double element_count() const { return 1.0 * counts[0] + counts[1] + counts[2]; }

  /// Where so many elements end, from 0 to 1.
  double end_of(Index elements) const;
};

/// The multilinear image of a line, square or cube: mesh type 1.
struct Block {
  enum class Spacing { even = 1, by_blocks, by_position };

  Spacing spacing = Spacing::even;
  Index basis_number = 1;
  std::array<Coordinates, 8> corners{
      {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}}};
  std::array<Division, 3> divisions;
};

/// Throws unless it is a tensor product of a dimension in this range.
const Basis& tensor_basis_numbered(const Mesh& mesh, Index number, int least_dimension,
                                   int most_dimension);

/// A mesh of its own, in the bases of `setting` and the coordinates of one of its regions. Nodes
/// and elements run xi1 fastest.
Mesh generate(const Block& block, const Mesh& setting, int region, const Foresee& foresee);

}  // namespace femish
