#include "formats/pictures/patches.hpp"

#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {

std::vector<Patch> patches_of(const Mesh& mesh, std::span<const Index> elements) {
  std::optional<Topology> topology;
  if (mesh.dimension() == 3) topology.emplace(mesh);
  const std::vector<bool> is_drawn = marked(elements, mesh.elements.size());
  std::vector<Patch> patches;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (!is_drawn[element]) continue;
    check_interrupt();
    if (mesh.basis_of(element).dimension < 3) {
      patches.push_back({element});
      continue;
    }
    for (int side = 0; side < size_of(topology->sides(element)); ++side) {
      const Index other = topology->neighbour({element, side});
      if ((other == no_index || !is_drawn[other]) && !topology->is_collapsed({element, side}))
        patches.push_back({element, side});
    }
  }
  return patches;
}

Side shape_of(const Basis& basis, int side) {
  if (side != Patch::whole_element) return sides_of(basis)[side];
  return {basis.dimension, basis.simplex_dimension == 2, {}, {Xi{1, 0, 0}, Xi{0, 1, 0}}};
}

PatchGrid::PatchGrid(const Side& shape, int steps) {
  std::vector<std::vector<Index>> rows(shape.dimension == 1 ? 1 : steps + 1);
  for (int j = 0; j < size_of(rows); ++j) {
    for (int i = 0; i <= steps - (shape.is_triangle ? j : 0); ++i) {
      rows[j].push_back(size_of(points));
      points.push_back(shape.xi_at({1.0 * i / steps, 1.0 * j / steps}));
    }
  }
  borders = {rows.front()};
  if (shape.dimension == 1) return;

  borders.resize(3);
  for (const std::vector<Index>& row : rows) {
    borders[1].push_back(row.front());
    borders[2].push_back(row.back());
  }
  if (!shape.is_triangle) borders.push_back(rows.back());
  for (int j = 0; j < steps; ++j) {
    const std::vector<Index>& below = rows[j];
    const std::vector<Index>& above = rows[j + 1];
    for (int i = 0; i + 1 < size_of(below); ++i) {
      triangles.push_back({below[i], below[i + 1], above[i]});
      if (i + 1 < size_of(above)) triangles.push_back({below[i + 1], above[i + 1], above[i]});
    }
  }
}

PatchMap::PatchMap(const Mesh& mesh, const Places& places) {
  constexpr int most_sides = 6;
  maps_.reserve(1 + most_sides);
  for (int side = Patch::whole_element; side < most_sides; ++side) {
    maps_.emplace_back(mesh, [places, side](const Basis& basis) {
      Quadrature rule;
      for (const Xi& xi : places(shape_of(basis, side))) rule.push_back({xi, 1});
      return rule;
    });
  }
}

ElementMap& PatchMap::move_to(Patch patch) {
  check_interrupt();
  ElementMap& map = maps_[patch.side + 1];
  map.move_to(patch.element);
  return map;
}

}  // namespace femish
