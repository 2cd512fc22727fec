// Each rank boils its share of each piece down to a few fixed nodes that hold it as firmly as all
// of them do. The serial test then judges a small mesh of those nodes.

#include "distributed/loose_pieces.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fem/dofs/nodal_values.hpp"
#include "physics/free_motions.hpp"

namespace femish::distributed {
namespace {

struct Piece {
  double node_count = 0;
  bool is_anchored = false;                 ///< by convection, or some other loss
  std::array<std::vector<Point>, 3> fixed;  ///< by component
};

/// By their lowest node numbers.
using Pieces = std::map<double, Piece>;

std::vector<Index> local_roots(const Mesh& mesh) {
  std::vector<Index> roots = first_indices(mesh.nodes.size());
  const auto root = [&](Index node) {
    while (roots[node] != node) node = roots[node] = roots[roots[node]];
    return node;
  };
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    for (const Index node : mesh.elements.nodes[element]) {
      const Index first = root(mesh.elements.nodes[element].front());
      const Index second = root(node);
      roots[std::max(first, second)] = std::min(first, second);
    }
  }
  for (Index& node : roots) node = roots[node];
  return roots;
}

// For each node, the lowest number in its piece, which spreads by one rank in each round.
Numbers piece_names(const Part& part, const Mesh& mesh) {
  const std::vector<Index> roots = local_roots(mesh);
  Numbers names(mesh.nodes.numbers.begin(), mesh.nodes.numbers.end());
  for (bool has_changed = true; has_changed;) {
    const Numbers before = names;
    part.share_by_node(names);
    for (Index node = 0; node < size_of(roots); ++node)
      names[roots[node]] = std::min(names[roots[node]], names[node]);
    for (Index node = 0; node < size_of(roots); ++node) names[node] = names[roots[node]];
    has_changed = part.team().total(names != before ? 1 : 0) > 0;
  }
  return names;
}

// At most four of the points, which span the same line, plane or space.
std::vector<Point> spanning(const std::vector<Point>& points) {
  if (points.size() <= 4) return points;
  std::vector<Point> chosen{points.front()};
  std::vector<Point> offsets = points;
  for (Point& offset : offsets) offset = offset - points.front();
  while (chosen.size() < 4) {
    const auto farthest = std::ranges::max_element(
        offsets, {}, [](const Point& offset) { return dot(offset, offset); });
    const Point axis = *farthest;
    if (dot(axis, axis) == 0) break;
    chosen.push_back(points[farthest - offsets.begin()]);
    for (Point& offset : offsets) offset = offset - dot(offset, axis) / dot(axis, axis) * axis;
  }
  return chosen;
}

Pieces own_pieces(const Part& part, const System& system) {
  const Mesh& mesh = system.on().mesh;
  const Problem& problem = system.on().problem;
  const Numbers names = piece_names(part, mesh);
  Pieces pieces;
  for (const Index node : part.own_nodes(first_indices(mesh.nodes.size())))
    ++pieces[names[node]].node_count;
  for (const NodeCondition& condition : problem.conditions.fixed) {
    for (const Index node : part.own_nodes(condition.nodes))
      pieces[names[node]].fixed[condition.component].push_back(mesh.position(node));
  }
  for (const Index node : anchored_nodes(system.on().space, system.terms()))
    pieces[names[node]].is_anchored = true;
  return pieces;
}

Pieces all_pieces(const Team& team, const Pieces& own) {
  Numbers sizes;
  Numbers points;
  for (const auto& [name, piece] : own) {
    sizes.insert(sizes.end(), {name, piece.node_count, piece.is_anchored ? 1.0 : 0.0});
    for (int component = 0; component < 3; ++component) {
      for (const Point& point : spanning(piece.fixed[component]))
        points.insert(points.end(), {name, 1.0 * component, point[0], point[1], point[2]});
    }
  }
  Pieces pieces;
  for (const Numbers& list : team.gather(sizes)) {
    for (auto item = list.begin(); item != list.end(); item += 3) {
      pieces[item[0]].node_count += item[1];
      pieces[item[0]].is_anchored |= item[2] != 0;
    }
  }
  for (const Numbers& list : team.gather(points)) {
    for (auto item = list.begin(); item != list.end(); item += 5)
      pieces[item[0]].fixed[static_cast<int>(item[1])].push_back({item[2], item[3], item[4]});
  }
  return pieces;
}

// On a chain of line elements through the fixed points.
std::optional<Error> free_motion_of(const Piece& piece, const Mesh& mesh, const Problem& problem) {
  Mesh chain{.regions = mesh.regions,
             .bases = {Basis::tensor_product(1, 1)},
             .nodes = Nodes(mesh.nodes.coordinate_count)};
  const auto add_node = [&](const Point& point) {
    const Index node = chain.nodes.size();
    chain.nodes.add_number(node + 1);
    for (int axis = 0; axis < chain.nodes.coordinate_count; ++axis)
      chain.nodes.coordinates[axis].add_node(1)[0] = point[axis];
    if (node == 0) return node;
    chain.elements.numbers.push_back(node);
    chain.elements.bases.push_back(0);
    chain.elements.nodes.push_back(std::array{node - 1, node});
    return node;
  };
  add_node({});
  add_node({});

  Problem model{.equation = problem.equation, .component_count = problem.component_count};
  for (int component = 0; component < problem.component_count; ++component) {
    for (const Point& point : spanning(piece.fixed[component]))
      model.conditions.fixed.push_back({Expression(), {add_node(point)}, component});
  }
  const Space space(chain, model);
  const Discretisation on{chain, model, space};
  return free_motion(on, constraints_of(on), {});
}

}  // namespace

void require_held(const Part& part, const System& system) {
  const Mesh& mesh = system.on().mesh;
  const Problem& problem = system.on().problem;
  const Pieces pieces = all_pieces(part.team(), own_pieces(part, system));
  for (const auto& [name, piece] : pieces) {
    if (piece.is_anchored) continue;
    std::optional<Error> loose = free_motion_of(piece, mesh, problem);
    if (!loose) continue;
    if (pieces.size() == 1) throw std::move(*loose);
    throw Error("A loose piece of the mesh is not held, so the problem is singular")
        .because(fmt::format("The piece has {:.0f} nodes, among them node {:.0f}.",
                             piece.node_count, name))
        .because(problem.moves_body() ? loose->what() : "It is not connected to any fixed node.")
        .to_fix("hold it with: fem define initial;c fix 0 nodes LIST");
  }
}

}  // namespace femish::distributed
