#include "mesh/editing/refine_pattern.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "basis/shape_table.hpp"
#include "core/distance.hpp"
#include "core/index.hpp"

namespace femish {
namespace {

using Site = SplitPattern::Site;
using Term = SplitPattern::Term;
constexpr double rounding = 1e-14;

// A child's xi, as an affine map into its parent's.
struct Part {
  Xi origin{};
  std::array<Xi, 3> axes{Xi{1, 0, 0}, Xi{0, 1, 0}, Xi{0, 0, 1}};

  Xi in_parent(const Xi& xi) const {
    return origin + xi[0] * axes[0] + xi[1] * axes[1] + xi[2] * axes[2];
  }
};

// Each corner of a child is the midpoint of two of the parent's, written as two digits. The
// tetrahedra are those of Bey's red refinement, which never degenerate, made right-handed.
std::vector<Part> simplex_parts(int dimension) {
  using Corners = std::vector<std::vector<int>>;
  const Corners children =
      dimension == 2
          ? Corners{{0, 10, 20}, {10, 11, 21}, {20, 21, 22}, {21, 20, 10}}
          : Corners{{0, 10, 20, 30},  {10, 11, 21, 31}, {20, 21, 22, 32}, {30, 31, 32, 33},
                    {10, 20, 30, 31}, {10, 31, 21, 20}, {20, 30, 31, 32}, {20, 32, 31, 21}};
  const std::array<Xi, 4> corners{Xi{}, Xi{1, 0, 0}, Xi{0, 1, 0}, Xi{0, 0, 1}};
  const auto midpoint = [&](int pair) { return 0.5 * (corners[pair / 10] + corners[pair % 10]); };
  std::vector<Part> parts;
  for (const std::vector<int>& child : children) {
    Part& part = parts.emplace_back(Part{midpoint(child[0])});
    for (int i = 0; i < dimension; ++i) part.axes[i] = midpoint(child[i + 1]) - part.origin;
  }
  return parts;
}

std::vector<Part> parts_of(const Basis& basis, Cut cut) {
  if (basis.simplex_dimension > 0) return simplex_parts(basis.dimension);
  std::vector<Part> parts(2);
  parts[0].axes[cut.direction][cut.direction] = cut.at;
  parts[1].origin[cut.direction] = cut.at;
  parts[1].axes[cut.direction][cut.direction] = 1 - cut.at;
  return parts;
}

int position_in(const std::vector<Xi>& places, const Xi& xi) {
  for (int i = 0; i < size_of(places); ++i) {
    if (distance(places[i], xi) < rounding) return i;
  }
  return SplitPattern::none;
}

// The children's nodes, each once, with the cut's direction fastest and the others cyclically.
std::vector<Xi> distinct_places(const std::vector<Part>& parts, const std::vector<Xi>& nodes,
                                int direction) {
  std::vector<Xi> places;
  for (const Part& part : parts) {
    for (const Xi& node : nodes) {
      if (position_in(places, part.in_parent(node)) == SplitPattern::none)
        places.push_back(part.in_parent(node));
    }
  }
  const auto key = [&](const Xi& xi) {
    return Xi{xi[(direction + 2) % 3], xi[(direction + 1) % 3], xi[direction]};
  };
  std::sort(places.begin(), places.end(),
            [&](const Xi& a, const Xi& b) { return key(a) < key(b); });
  return places;
}

// In a box, the ends of the site's row; in a simplex, the nearest nodes on either side.
void find_ends(Site& site, const Basis& basis, const std::vector<Xi>& nodes, int direction) {
  if (basis.simplex_dimension == 0) {
    site.fraction = site.xi[direction];
    for (const int end : {0, 1}) {
      Xi xi = site.xi;
      xi[direction] = end;
      site.ends[end] = position_in(nodes, xi);
    }
    return;
  }
  site.fraction = 0.5;
  double shortest = std::numeric_limits<double>::infinity();
  for (int node = 0; node < size_of(nodes); ++node) {
    const int opposite = position_in(nodes, 2 * site.xi - nodes[node]);
    if (opposite == SplitPattern::none || distance(nodes[node], site.xi) >= shortest) continue;
    shortest = distance(nodes[node], site.xi);
    site.ends = {node, opposite};
  }
}

int edge_cut_at(const Xi& xi, const std::vector<Edge>& edges, double at) {
  for (int edge = 0; edge < size_of(edges); ++edge) {
    const Xi cut = edges[edge].start + at * (edges[edge].end - edges[edge].start);
    if (distance(cut, xi) < rounding) return edge;
  }
  return SplitPattern::none;
}

std::vector<Term> terms_of_every_node(const Basis& basis, const Xi& xi) {
  const ShapeTable shapes(basis, {{xi, 1}});
  std::vector<Term> terms;
  for (const double weight : shapes.values(0)) terms.push_back({size_of(terms), weight});
  return terms;
}

// A site lies on a row of nodes along the cut's direction. On that row each derivative in the other
// directions is interpolated by itself, as a function of one variable.
std::vector<Term> row_terms(const Basis& basis, int direction, const Site& site,
                            unsigned derivative) {
  const Basis line{.steps = {basis.steps[direction]}, .slopes = {basis.slopes[direction]}};
  const std::vector<BasisParameter> functions = parameters_of(line);
  const ShapeTable shapes(line, {{Xi{site.fraction}, 1}});
  const unsigned along = 1U << direction;
  const std::span<const double> weights =
      (derivative & along) != 0 ? shapes.derivatives(0, 0) : shapes.values(0);

  const std::vector<BasisParameter> parameters = parameters_of(basis);
  LocalPlace place = local_places(basis)[site.ends[0]];
  std::vector<Term> terms;
  for (int function = 0; function < size_of(functions); ++function) {
    place[direction] = functions[function].node;
    const int node = node_at(basis, place);
    const unsigned wanted = (derivative & ~along) | functions[function].derivative << direction;
    for (int i = 0; i < size_of(parameters); ++i) {
      if (parameters[i].node == node && parameters[i].derivative == wanted)
        terms.push_back({i, weights[function]});
    }
  }
  return terms;
}

int parent_side(const Side& side, const Part& part, const std::vector<Side>& sides) {
  const Xi middle = part.in_parent(side.xi_at({side.dimension > 0 ? 0.25 : 0,  //
                                               side.dimension > 1 ? 0.25 : 0}));
  for (int i = 0; i < size_of(sides); ++i) {
    const Xi second = side.dimension == 2 ? sides[i].tangents[1] : Xi{0, 0, 1};
    const Xi normal = side.dimension == 0 ? Xi{1, 0, 0} : cross(sides[i].tangents[0], second);
    if (std::abs(dot(normal, middle - sides[i].origin)) < rounding) return i;
  }
  return SplitPattern::none;
}

}  // namespace

SplitPattern::SplitPattern(const Basis& basis, Cut cut)
    : parameters(parameters_of(basis)), edges(edges_of(basis)) {
  const bool is_simplex = basis.simplex_dimension > 0;
  std::vector<Xi> nodes;
  for (const LocalPlace& place : local_places(basis)) nodes.push_back(xi_of(basis, place));
  for (int i = 0; i < size_of(parameters); ++i) {
    if (parameters[i].slot == 0) first_parameters.push_back(i);
  }
  first_parameters.push_back(size_of(parameters));

  const std::vector<Part> parts = parts_of(basis, cut);
  const std::vector<Xi> places = distinct_places(parts, nodes, cut.direction);
  for (const Xi& xi : places) {
    Site& site = sites.emplace_back(Site{xi, position_in(nodes, xi)});
    find_ends(site, basis, nodes, cut.direction);
    if (is_simplex || std::abs(site.fraction - cut.at) < rounding)
      site.cut_edge = edge_cut_at(xi, edges, cut.at);
    for (const int end : site.ends) {
      for (int i = first_parameters[end]; i < first_parameters[end + 1]; ++i) {
        for (int direction = 0; direction < 3; ++direction) {
          if (parameters[i].derivative == 1U << direction) site.end_slopes[direction].push_back(i);
        }
      }
    }
  }

  const std::vector<Side> sides = sides_of(basis);
  for (const Part& part : parts) {
    Child& child = children.emplace_back();
    if (!is_simplex) child.width = part.axes[cut.direction][cut.direction];
    for (const Side& side : sides) child.parent_sides.push_back(parent_side(side, part, sides));
    for (const Xi& node : nodes) {
      child.sites.push_back(position_in(places, part.in_parent(node)));
      if (node[0] == 0 && !is_simplex) sites[child.sites.back()].starts_row = true;
    }
    for (const BasisParameter& parameter : parameters) {
      const Site& site = sites[child.sites[parameter.node]];
      if (site.old_node != SplitPattern::none) {
        child.terms.push_back({{first_parameters[site.old_node] + parameter.slot, 1}});
      } else {
        child.terms.push_back(basis.is_tensor_product()
                                  ? row_terms(basis, cut.direction, site, parameter.derivative)
                                  : terms_of_every_node(basis, site.xi));
      }
    }
  }
}

}  // namespace femish
