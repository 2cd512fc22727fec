#pragma once

#include <functional>
#include <span>

#include "mesh/mesh.hpp"

namespace femish {

// Changing how a Hermite mesh shares its shape between nodal derivatives and scale factors. A
// node's slot m is differentiated along the Hermite directions whose bits are set in m.

/// The product of those factors whose bits are set.
inline double product(const Xi& factors, unsigned bits) {
  double result = 1;
  for (int i = 0; i < 3; ++i) result *= (bits >> i & 1) != 0 ? factors[i] : 1;
  return result;
}

/// One element's use of one nodal derivative.
struct DerivativeUse {
  Index element;
  Index basis;
  int parameter;
  Index node;
  int version;
  int slot;
  double factor;
};

void for_each_derivative(const Mesh& mesh, Variable variable,
                         const std::function<void(const DerivativeUse&)>& visit);

/// The slots that the nodes hold or the elements need, whichever is more.
int slots_in_use(const Mesh& mesh, Variable variable);

/// Gives each version at least so many slots. New ones are 0.
void widen(NodalVariable& variable, int slot_count);

/// Gives these nodes' first derivatives the lengths that they had in `old`, and changes the scale
/// factors so that the shape stays. Each coordinate must have the same versions and bases.
void move_stretch_to_factors(Mesh& mesh, std::span<const Index> nodes, const Nodes& old);

/// Gives these nodes' first derivatives unit length, and calculates the scale factors afresh.
/// Fibres keep their derivatives with respect to xi. Returns the number of nodes passed over
/// because their coordinates differ in derivatives or versions.
Index normalise_derivatives(Mesh& mesh, std::span<const Index> nodes);

/// Multiplies each derivative by the mean of the factors that it has, and makes every factor 1.
void change_to_unit_factors(Mesh& mesh);

/// First derivatives along one direction, from the chords of the lines at each node.
struct DerivativeEstimate {
  int direction = 0;
  bool is_by_version = false;  ///< a version counts only the lines that use it
  bool is_by_xi = false;       ///< the mean chord, and not a unit vector
};

void estimate_derivatives(Mesh& mesh, std::span<const Index> nodes, DerivativeEstimate estimate);

/// Whether any of the nodes has a first derivative along that direction that is not 0.
bool has_derivatives(const Mesh& mesh, std::span<const Index> nodes, int direction);

}  // namespace femish
