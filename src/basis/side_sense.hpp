#pragma once

#include "basis/sides.hpp"
#include "core/point.hpp"

namespace femish {

/// +1 if the cross product of a face's own directions points out of the element in xi, and
/// otherwise -1.
inline double outward_sense(const Side& face) {
  const Xi inside{0.2, 0.2, 0.2};
  return dot(cross(face.tangents[0], face.tangents[1]), face.origin - inside) > 0 ? 1 : -1;
}

}  // namespace femish
