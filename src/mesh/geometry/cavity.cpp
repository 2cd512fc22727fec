#include "mesh/geometry/cavity.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "basis/side_sense.hpp"
#include "core/interrupt.hpp"
#include "mesh/geometry/face_normals.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

// The mean of the ends of the edges that only one of the faces has. A closed surface has none, and
// then any point will do.
Point middle_of_rim(const Mesh& mesh, std::span<const ElementSide> faces) {
  const Topology topology(mesh);
  std::map<std::pair<Index, Index>, int> counts;
  for (const ElementSide face : faces) {
    const std::array<Index, 4> corners = topology.corners(face);
    const Index last = corners[3] == no_index ? corners[2] : corners[3];
    const std::array round{corners[0], corners[1], last, corners[2], corners[0]};
    for (std::size_t i = 0; i < 4; ++i) {
      if (round[i] != round[i + 1]) ++counts[std::minmax(round[i], round[i + 1])];
    }
  }
  Point sum{};
  double count = 0;
  for (const auto& [ends, faces_there] : counts) {
    if (faces_there > 1) continue;
    sum = sum + mesh.position(ends.first) + mesh.position(ends.second);
    count += 2;
  }
  return count > 0 ? 1 / count * sum : mesh.position(topology.corners(faces.front())[0]);
}

}  // namespace

// V = |integral of (x - apex) . n da| / 3, to which the cone adds nothing.
double cavity_volume(const Mesh& mesh, std::span<const ElementSide> faces,
                     std::optional<Point> apex) {
  const Point origin = apex ? *apex : middle_of_rim(mesh, faces);
  SideMaps maps(mesh);
  double sum = 0;
  for (const ElementSide face : facing_one_way(mesh, faces, Normals::needed)) {
    check_interrupt();
    const ElementMap& map = maps.on(face);
    const Side side = sides_of(mesh.basis_of(face.element))[face.side];
    double flux = 0;
    double handedness = 0;
    for (int point = 0; point < map.point_count(); ++point) {
      const MappedPoint mapped = map.at(point);
      const auto along = [&](const Xi& xi) {
        return xi[0] * mapped.tangents[0] + xi[1] * mapped.tangents[1] + xi[2] * mapped.tangents[2];
      };
      const Point area = cross(along(side.tangents[0]), along(side.tangents[1]));
      flux += mapped.weight * dot(mapped.position - origin, area);
      handedness += mapped.jacobian;
    }
    sum += std::copysign(1.0, handedness) * outward_sense(side) * flux;
  }
  return std::abs(sum) / 3;
}

}  // namespace femish
