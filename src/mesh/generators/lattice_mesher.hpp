#pragma once

#include <functional>
#include <vector>

#include "mesh/generators/regular_mesh.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// Hears the size of a mesh before it is made, and may throw.
using Foresee = std::function<void(MeshCounts)>;

/// Counts are multiplied as reals, since they can pass any integer.
MeshCounts counts_from(double nodes, double elements);

/// Basis `number`, counted from 1, which must exist and have this many xi directions.
const Basis& basis_numbered(const Mesh& mesh, Index number, int least_dimension,
                            int most_dimension);

using LatticePlace = std::array<Index, 3>;

/// A smooth image of a lattice of unit cells.
struct LatticeImage {
  /// The node at a place, which counts the basis's steps. Places may share a node.
  std::function<Index(const LatticePlace&)> node_at;

  /// The coordinates at a position measured in cells, differentiated along each direction whose
  /// bit is set in `derivative`.
  std::function<Coordinates(const Xi& position, unsigned derivative)> map;
};

/// Makes a mesh cell by cell, in the bases and coordinates of another. Nodes and elements are
/// numbered from 1. Each node gets the derivatives that suit its basis's scale factors.
class LatticeMesher {
 public:
  /// `bases` are those that cells will use.
  LatticeMesher(const Mesh& setting, std::vector<CoordinateSystem> regions,
                const std::vector<Index>& bases, MeshCounts counts);

  void add_cell(const LatticeImage& image, const LatticePlace& cell, Index basis, int region = 0);
  Mesh finish() &&;

 private:
  struct Layout {
    std::vector<LocalPlace> places;
    std::vector<BasisParameter> parameters;
  };

  double cell_length(const LatticeImage& image, const Xi& position, int direction) const;
  void set_slot(const LatticeImage& image, const Xi& position, Index node,
                const BasisParameter& parameter);

  Mesh mesh_;
  Scaling scaling_;
  std::vector<Layout> layouts_;
  int slot_count_ = 1;

  static constexpr std::uint8_t unset = 255;
  std::vector<std::uint8_t> held_;  ///< the derivative that each slot of each node holds
};

}  // namespace femish
