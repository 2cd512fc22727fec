#pragma once

#include <map>
#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// One number stored at a node. All four count from 0.
struct NodalParameter {
  Index node = 0;
  int axis = 0;  ///< the coordinate, or the place among the variables that stand for coordinates
  int version = 0;
  int slot = 0;

  auto operator<=>(const NodalParameter&) const =
      default;  // NOLINT(modernize-use-nullptr): false alarm
};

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

/// Which of a region's nodal parameters change together, so that a mesh with versions stays in one
/// piece. They come from the mapping, if there is one for the region. Failing that, and if the
/// region's coordinates or the caller ask for C0 continuity, they are found from the elements:
///
/// - the versions of a node share one value;
/// - derivatives of different versions along one edge or face are tied, with a sign;
/// - derivatives along a collapsed edge are held, and so are versions that no element uses.
///
/// Otherwise there are none. Whoever fixes one parameter must fix all that have its leader.
class VersionTies {
 public:
  /// Whether a held, unused version also holds the value that it shares, as it does in cm's fits.
  enum class Unused { pins_node, follows_node };

  /// A change in the parameter is `coefficient` times that in `leader`, which leads itself and is
  /// the first of its group. A whole group is held, or none of it.
  struct Link {
    NodalParameter leader;
    double coefficient = 1;
    bool is_held = false;
  };

  /// `variables` are the coordinates, or the field variables or fibre angles that are solved for in
  /// their place. `mapping` may be null; its ties to parameters that do not exist are passed over.
  VersionTies(const Mesh& mesh, int region, std::span<const Variable> variables,
              const VersionMapping* mapping, Unused unused, bool is_always_continuous = false);

  Link link(const NodalParameter& parameter) const;

 private:
  void tie(const Tie& tie);
  void hold(const NodalParameter& parameter);
  void tie_by_elements(const Mesh& mesh, int region, Variable variable, int axis, Unused unused);

  /// Each step leads to an earlier parameter. Only a leader's `is_held` counts.
  std::map<NodalParameter, Link> steps_;
};

}  // namespace femish
