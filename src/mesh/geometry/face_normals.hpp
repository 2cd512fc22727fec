#pragma once

#include <map>
#include <vector>

#include "mesh/geometry/element_map.hpp"

namespace femish {

/// The unit normal that points out of the element, at a point of one of its sides.
Point outward_normal(const MappedPoint& point, const Side& side);

/// Evaluates faces at the points of a rule over each.
class SideMaps {
 public:
  /// `adapted` may give each basis other numbers of Gauss points.
  explicit SideMaps(const Mesh& mesh, Basis (*adapted)(Basis) = nullptr)
      : mesh_(mesh), adapted_(adapted) {}

  ElementMap& on(ElementSide face);

 private:
  const Mesh& mesh_;
  Basis (*adapted_)(Basis);
  std::map<int, ElementMap> maps_;  ///< by side
};

enum class Normals { unused, needed };

/// The same faces, ascending and each once. An inner face is the side of two elements, and is given
/// here as that of the one which its normal leaves. Along a curve or surface, that normal
///
/// - carries on from any exterior faces among them;
/// - or else leaves the elements that the faces came with, if the faces cut those off from the
/// rest;
/// - or else points away from the hollow side, or if flat towards +x, +y or +z.
///
/// Throws if normals are needed, and the faces branch or have no two sides to tell apart.
std::vector<ElementSide> facing_one_way(const Mesh& mesh, std::span<const ElementSide> faces,
                                        Normals normals);

}  // namespace femish
