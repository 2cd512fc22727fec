#include "mesh/topology/grid.hpp"

#include <algorithm>

#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

using GridPlace = std::array<Index, 2>;

bool has_like_elements(const Mesh& mesh) {
  if (mesh.elements.size() == 0) return false;
  const Basis& first = mesh.basis_of(0);
  return std::all_of(mesh.elements.bases.begin(), mesh.elements.bases.end(), [&](Index number) {
    const Basis& basis = mesh.bases[number];
    return basis.steps == LocalPlace{first.steps[0], first.steps[0], 0} &&
           basis.simplex_dimension == first.simplex_dimension && !basis.collapse.exists();
  });
}

// A cell's two triangles both start at its bottom left corner. The diagonal from there is the xi2
// side of the lower one, and the xi1 side of the upper.
std::vector<LocalPlace> places_in_cell(const Mesh& mesh, const IndexLists& elements_at,
                                       Index element) {
  const Basis& basis = mesh.basis_of(element);
  std::vector<LocalPlace> places = local_places(basis);
  if (basis.simplex_dimension == 0) return places;
  const std::span<const Index> nodes = mesh.elements.nodes[element];
  const bool is_lower = std::ranges::any_of(elements_at[nodes.front()], [&](Index other) {
    const std::span<const Index> others = mesh.elements.nodes[other];
    return others.front() == nodes.front() && others[basis.steps[0]] == nodes.back();
  });
  for (LocalPlace& place : places) place[is_lower ? 0 : 1] = place[0] + place[1];
  return places;
}

// Spreads from the first node: an element that has one placed node places all its others.
std::optional<std::vector<GridPlace>> traced_places(const Mesh& mesh) {
  const IndexLists elements_at = elements_at_nodes(mesh);
  std::vector<GridPlace> places(mesh.nodes.size());
  std::vector<bool> placed(places.size());
  std::vector<Index> queue{0};
  placed[0] = true;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index known = queue[next];
    for (const Index element : elements_at[known]) {
      const std::span<const Index> nodes = mesh.elements.nodes[element];
      const std::vector<LocalPlace> locals = places_in_cell(mesh, elements_at, element);
      const LocalPlace& from = locals[std::find(nodes.begin(), nodes.end(), known) - nodes.begin()];
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        const GridPlace place{places[known][0] + locals[i][0] - from[0],
                              places[known][1] + locals[i][1] - from[1]};
        if (placed[nodes[i]] && places[nodes[i]] != place) return std::nullopt;
        if (!placed[nodes[i]]) queue.push_back(nodes[i]);
        placed[nodes[i]] = true;
        places[nodes[i]] = place;
      }
    }
  }
  std::vector<GridPlace> sorted = places;
  std::sort(sorted.begin(), sorted.end());
  const bool overlaps = std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end();
  if (overlaps || queue.size() != places.size()) return std::nullopt;
  return places;
}

}  // namespace

std::optional<Grid> grid_of(const Mesh& mesh) {
  if (mesh.grid || !has_like_elements(mesh)) return mesh.grid;
  std::optional<std::vector<GridPlace>> places = traced_places(mesh);
  if (!places) return std::nullopt;

  GridPlace least{};
  GridPlace most{};
  for (const GridPlace& place : *places) {
    for (const int axis : {0, 1}) {
      least[axis] = std::min(least[axis], place[axis]);
      most[axis] = std::max(most[axis], place[axis]);
    }
  }
  for (GridPlace& place : *places) place = {place[0] - least[0], place[1] - least[1]};
  return Grid{most[0] - least[0] + 1, most[1] - least[1] + 1, std::move(*places)};
}

GridNumbering numbering_of(const Grid& grid, Grid::Order order) {
  return {grid.column_count, grid.line_count, order.colours, order.row_wise};
}

std::vector<Offset> identities_of(const Grid& grid, Grid::Order order) {
  const GridNumbering numbering = numbering_of(grid, order);
  std::vector<Offset> identities;
  identities.reserve(grid.places.size());
  for (const auto& [column, line] : grid.places)
    identities.push_back(numbering.identity(column, line));
  return identities;
}

std::optional<Grid::Order> present_order(const Grid& grid) {
  // On a low grid several orders can number alike, yet give different stripes.
  for (const Grid::Order order : {grid.order.value_or(Grid::Order{}), {1}, {1, true}, {3}, {5}}) {
    const std::vector<Offset> identities = identities_of(grid, order);
    if (std::is_sorted(identities.begin(), identities.end())) return order;
  }
  return std::nullopt;
}

}  // namespace femish
