#include "physics/free_motions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/text/text.hpp"
#include "mesh/checks/mechanism.hpp"
#include "physics/elastic/hooke.hpp"

namespace femish {
namespace {

// A connected part of the region.
struct Piece {
  Index first_node = no_index;
  Index node_count = 0;
  bool is_anchored = false;  ///< by convection, or some other loss
  bool fixes_derivatives = false;
  Supports fixed_nodes;
};

// By union-find, each node's piece is named by its lowest node.
Array<Index> lowest_connected_nodes(const Mesh& mesh, const Space& space) {
  Array<Index> lowest(mesh.nodes.size());
  std::iota(lowest.begin(), lowest.end(), 0);
  const auto root = [&](Index node) {
    while (lowest[node] != node) node = lowest[node] = lowest[lowest[node]];
    return node;
  };
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (space.stencils()[element].empty()) continue;
    Index joint = root(mesh.elements.nodes[element].front());
    for (const Index node : mesh.elements.nodes[element]) {
      if (lowest[node] == joint) continue;
      const Index other = root(node);
      lowest[std::max(joint, other)] = std::min(joint, other);
      joint = std::min(joint, other);
    }
  }
  for (Index& node : lowest) node = lowest[node];
  return lowest;
}

std::map<Index, Piece> pieces_of(const Mesh& mesh, const Space& space,
                                 const Constraints& constraints, std::span<const Term> terms) {
  const Array<Index> lowest = lowest_connected_nodes(mesh, space);
  std::map<Index, Piece> pieces;
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    if (space.at_node(node) == no_index) continue;
    Piece& piece = pieces[lowest[node]];
    if (piece.node_count++ == 0) piece.first_node = node;
  }
  for (Index dof = 0; dof < space.size(); ++dof) {
    if (!constraints.is_fixed(dof)) continue;
    Piece& piece = pieces[lowest[space.node_of(dof)]];
    if (space.is_value(dof)) {
      piece.fixed_nodes[dof % space.component_count()].push_back(space.node_of(dof));
    } else {
      piece.fixes_derivatives = true;
    }
  }
  for (const Index node : anchored_nodes(space, terms)) pieces[lowest[node]].is_anchored = true;
  return pieces;
}

std::string rotation_about(const Point& axis) {
  for (int i = 0; i < 3; ++i) {
    if (std::abs(axis[i]) > 1 - 1e-9) return fmt::format("rotation about {}", "xyz"[i]);
  }
  return fmt::format("rotation about the direction ({:.3g}, {:.3g}, {:.3g})", axis[0], axis[1],
                     axis[2]);
}

// A rotation w moves component c of a node by w . (x cross e_c). A translation can undo that only
// if it is the same at every node where c is fixed. So the loose rotations are the null space of
// the scatter of those vectors about any one of them.
std::vector<std::string> loose_rotations(const Mesh& mesh, const Piece& piece, int dimension) {
  Voigt scatter{};
  double extent = 0;
  for (int component = 0; component < dimension; ++component) {
    const std::vector<Index>& nodes = piece.fixed_nodes[component];
    Point direction{};
    direction[component] = 1;
    for (const Index node : nodes) {
      const Point offset = mesh.position(node) - mesh.position(nodes.front());
      const Point lever = cross(offset, direction);
      extent += dot(offset, offset);
      for (int place = 0; place < 6; ++place)
        scatter[place] += lever[voigt_pairs[place][0]] * lever[voigt_pairs[place][1]];
    }
  }
  const double negligible = 1e-14 * extent;
  if (dimension == 2)
    return scatter[2] <= negligible ? std::vector{rotation_about({0, 0, 1})}
                                    : std::vector<std::string>();
  std::vector<std::string> motions;
  const PrincipalValues principal = principal_values(scatter);
  for (int i = 0; i < 3; ++i) {
    if (principal.values[i] <= negligible)
      motions.push_back(rotation_about(principal.directions[i]));
  }
  return motions;
}

std::vector<std::string> loose_motions(const Mesh& mesh, const Problem& problem,
                                       const Piece& piece) {
  const int radial = radial_axis(mesh.regions[problem.region]);
  std::vector<std::string> motions;
  for (int component = 0; component < problem.component_count; ++component) {
    if (component != radial && piece.fixed_nodes[component].empty())
      motions.push_back(fmt::format("translation along {}", "xyz"[component]));
  }
  // A fixed derivative may stop a rotation too, which is left for the solver to find.
  const bool trusts_derivatives =
      piece.fixes_derivatives && !problem.conditions.fixed_entries.empty();
  if (radial >= 0 || problem.component_count == 1 || trusts_derivatives) return motions;
  for (std::string& rotation : loose_rotations(mesh, piece, problem.component_count))
    motions.push_back(std::move(rotation));
  return motions;
}

Error loose_body(const std::vector<std::string>& motions, const std::string& which_piece) {
  return Error(fmt::format("{} is free to move: nothing stops {}",
                           which_piece.empty() ? "The body" : "A loose piece of the mesh",
                           joined(motions, ", or ")))
      .because(which_piece)
      .to_fix("hold it with: fem define initial;c fix 0 [component x|y|z] nodes LIST");
}

Error loose_constant(bool nothing_fixed, const std::string& which_piece, Index node) {
  return Error(nothing_fixed
                   ? "Nothing is fixed, so the problem is singular"
                   : "A loose piece of the mesh has nothing fixed, so the problem is singular")
      .because(nothing_fixed ? "Any constant could be added to the solution."
                             : which_piece + " It is not connected to any fixed node.")
      .to_fix(fmt::format("fem define initial;c fix 0 nodes {}",
                          nothing_fixed ? "boundary" : std::to_string(node)));
}

}  // namespace

std::vector<Index> anchored_nodes(const Space& space, std::span<const Term> terms) {
  std::vector<Index> nodes;
  for (const Term& term : terms) {
    const Stencils& stencils = term.stencils ? *term.stencils : space.stencils();
    for (Index cell = 0; term.anchors && cell < term.cell_count(stencils); ++cell) {
      const std::span<const Index> points = stencils[term.element_of(cell)];
      if (!points.empty()) nodes.push_back(space.node_of(points[0] * space.component_count()));
    }
  }
  return nodes;
}

std::optional<Error> free_motion(const Discretisation& on, const Constraints& constraints,
                                 std::span<const Term> terms) {
  const auto& [mesh, problem, space, time] = on;
  const std::map<Index, Piece> pieces = pieces_of(mesh, space, constraints, terms);
  Supports supports;
  for (const auto& [lowest, piece] : pieces) {
    const Index number = mesh.nodes.numbers[piece.first_node];
    const std::string which =
        pieces.size() == 1
            ? ""
            : fmt::format("The piece has {} nodes, among them node {}.", piece.node_count, number);
    if (piece.is_anchored) continue;
    if (problem.moves_body()) {
      const std::vector<std::string> motions = loose_motions(mesh, problem, piece);
      if (!motions.empty()) return loose_body(motions, which);
      for (int axis = 0; axis < 3; ++axis)
        std::ranges::copy(piece.fixed_nodes[axis], std::back_inserter(supports[axis]));
    } else if (piece.fixed_nodes[0].empty()) {
      const bool nothing_fixed =
          pieces.size() == 1 ||
          (constraints.unknown_count() == space.size() && problem.conditions.on_faces.empty());
      return loose_constant(nothing_fixed, which, number);
    }
  }
  return problem.moves_body() ? mechanism(mesh, problem.region, supports) : std::nullopt;
}

}  // namespace femish
