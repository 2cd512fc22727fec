#pragma once

#include "fem/dofs/constraints.hpp"
#include "fem/dofs/space.hpp"

namespace femish {

/// parameter = coefficient * target
struct Tie {
  NodalParameter parameter;
  NodalParameter target;
  double coefficient = 1;
};

/// What an .ipmap says.
struct VersionMapping {
  int region = 0;
  bool maps_positions = false;  ///< if not, all the versions of each node share one value
  std::vector<Tie> ties;
};

/// Makes the coordinates obey the mapping. Scale factors stay as they are.
void apply_mapping(const VersionMapping& mapping, Nodes& nodes);

/// The same ties among `nodes`, less any whose parameters are gone.
VersionMapping following_nodes(VersionMapping mapping, std::span<const Index> new_of_old,
                               const Nodes& nodes);

/// How a mesh with versions is kept in one piece.
struct VersionRules {
  int region = 0;
  const VersionMapping* mapping = nullptr;  ///< ties to parameters with no dof are passed over
  bool is_always_continuous = false;        ///< whatever the region's coordinates ask for
  /// Whether an unused version also holds the value that it shares, as it does in cm's fits.
  bool unused_version_pins_node = false;
};

/// Ties the dofs that must change together. The space's first fields stand for `variables`: the
/// coordinates, or field variables or fibre angles that are solved for in their place.
///
/// The ties are the mapping's, if it is for the region. Failing that, and if C0 continuity is asked
/// for, they are found from the elements:
///
/// - the versions of a node share one value;
/// - derivatives of different versions along one edge or face are tied, with a sign;
/// - derivatives along a collapsed edge are held, and so are versions that no element uses.
void tie_versions(const Mesh& mesh, const Space& space, std::span<const Variable> variables,
                  const VersionRules& rules, Constraints& constraints);

}  // namespace femish
