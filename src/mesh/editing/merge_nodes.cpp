#include "mesh/editing/merge_nodes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/checks/seams.hpp"
#include "mesh/editing/rearrange.hpp"
#include "mesh/geometry/point_hash.hpp"

namespace femish {
namespace {

void require_alike(const Nodes& nodes, Index kept, Index other) {
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    const std::span<const double> own = nodes.coordinates[axis].at(kept);
    const auto is_near = [](double a, double b) {
      return std::abs(a - b) <= 1e-6 * (1 + std::abs(a));
    };
    if (std::ranges::equal(own.subspan(1), nodes.coordinates[axis].at(other).subspan(1), is_near))
      continue;
    throw Error(fmt::format("Nodes {} and {} coincide, but their derivatives or versions differ",
                            nodes.numbers[kept], nodes.numbers[other]))
        .to_fix("leave them out with: nodes LIST; or use Lagrange elements");
  }
}

}  // namespace

Index merge_nodes(Mesh& mesh, std::span<const Index> nodes, double distance, const Warn& warn) {
  std::vector<Index> kept_as = first_indices(mesh.nodes.size());
  PointHash positions;
  std::vector<Index> hashed;
  for (const Index node : nodes) {
    check_interrupt();
    const Point position = mesh.position(node);
    for (const Index near : positions.within(distance, position)) {
      if (mesh.nodes.regions_of(hashed[near]) == mesh.nodes.regions_of(node))
        kept_as[node] = std::min(kept_as[node], hashed[near]);
    }
    if (kept_as[node] != node) {
      require_alike(mesh.nodes, kept_as[node], node);
      continue;
    }
    positions.push_back(position);
    hashed.push_back(node);
  }

  std::vector<Index> kept;
  NewOfOld new_of_old(mesh.nodes.size());
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    new_of_old[node] = kept_as[node] == node ? size_of(kept) : new_of_old[kept_as[node]];
    if (kept_as[node] == node) kept.push_back(node);
  }
  replace_nodes(mesh, picked(mesh.nodes, kept), new_of_old);
  for (auto& group : mesh.node_groups) group.second = without_repeats(group.second, size_of(kept));
  mesh.mapped_lines.clear();

  std::vector<Index> chosen;
  std::vector<Index> welds;
  for (const Index node : nodes)
    (kept_as[node] == node ? chosen : welds).push_back(new_of_old[node]);
  warn_of_open_seams(mesh, chosen, welds, warn);
  return size_of(new_of_old) - size_of(kept);
}

}  // namespace femish
