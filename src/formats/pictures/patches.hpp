#pragma once

#include <span>
#include <vector>

#include "formats/pictures/scene.hpp"
#include "mesh/geometry/element_map.hpp"

namespace femish {

/// A piece of a picture: an exposed face of a 3-D element, or the whole of any other.
struct Patch {
  static constexpr int whole_element = -1;

  Index element;
  int side = whole_element;
};

/// A face is exposed unless another of the `elements` lies against it.
std::vector<Patch> patches_of(const Mesh& mesh, std::span<const Index> elements);

/// Where a patch lies in its element. The node lists are not filled in for a whole element.
Side shape_of(const Basis& basis, int side);

/// A patch's shape cut into `steps` each way: a row of points, a triangle of them or a square.
struct PatchGrid {
  PatchGrid(const Side& shape, int steps);

  std::vector<Xi> points;
  std::vector<Scene::Triangle> triangles;
  std::vector<std::vector<Index>> borders;  ///< runs of points, each from a corner to a corner
};

/// Evaluates patches at points that depend only on their shape.
class PatchMap {
 public:
  using Places = std::function<std::vector<Xi>(const Side& shape)>;

  PatchMap(const Mesh& mesh, const Places& places);

  ElementMap& move_to(Patch patch);

 private:
  std::vector<ElementMap> maps_;  ///< for whole elements, then for each side
};

}  // namespace femish
