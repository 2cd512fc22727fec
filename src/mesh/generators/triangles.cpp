#include "mesh/generators/triangles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "core/interrupt.hpp"
#include "mesh/editing/rearrange.hpp"
#include "mesh/numbers.hpp"

namespace femish {
namespace {

// Up to this many triangles it is worth making a mesh that will not fit, to give its exact size.
constexpr double vast = 1e6;

std::vector<PlanePoint> distinct_points(const Mesh& mesh, const std::vector<Index>& nodes) {
  std::vector<PlanePoint> points;
  points.reserve(nodes.size());
  for (const Index node : nodes) points.push_back({mesh.position(node)[0], mesh.position(node)[1]});
  std::vector<Index> order = first_indices(size_of(points));
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return points[a] < points[b]; });
  const auto twin = std::adjacent_find(order.begin(), order.end(),
                                       [&](Index a, Index b) { return points[a] == points[b]; });
  if (twin == order.end()) return points;
  throw Error(fmt::format("Nodes {} and {} are at the same place",
                          mesh.nodes.numbers[nodes[twin[0]]], mesh.nodes.numbers[nodes[twin[1]]]))
      .to_fix("remove one of them");
}

// The triangles' node lists, as places among the points. A quadratic basis adds their mid-sides.
IndexLists node_lists(Triangulation& triangulation, int degree) {
  std::vector<PlanePoint>& points = triangulation.points;
  std::unordered_map<Offset, Index> middles;
  const auto middle = [&](Index a, Index b) {
    const auto [found, is_new] =
        middles.try_emplace(Offset{std::min(a, b)} << 32 | std::max(a, b), size_of(points));
    if (is_new)
      points.push_back({(points[a][0] + points[b][0]) / 2, (points[a][1] + points[b][1]) / 2});
    return found->second;
  };
  IndexLists lists;
  for (const auto& [a, b, c] : triangulation.triangles) {
    check_interrupt();
    if (degree == 1) {
      lists.push_back(std::array{a, b, c});
    } else {
      lists.push_back(std::array{a, middle(a, b), b, middle(a, c), middle(b, c), c});
    }
  }
  return lists;
}

// The first `count` numbers that are not among the ascending `taken`.
std::vector<Index> free_numbers(std::span<const Index> taken, std::size_t count) {
  std::vector<Index> numbers;
  for (Index number = 1; numbers.size() < count; ++number) {
    if (find_number(taken, number) == no_index) numbers.push_back(number);
  }
  return numbers;
}

// Makes nodes of the points that the elements use, and has the elements refer to them.
void add_nodes(Mesh& mesh, const std::vector<PlanePoint>& points, const std::vector<Index>& numbers,
               const Warn& warn) {
  NewOfOld node_at(points.size(), no_index);
  for (const Index point : mesh.elements.nodes.items) node_at[point] = 0;
  std::vector<Index> unused;
  for (const Index point : ascending_order(numbers)) {
    if (node_at[point] == no_index) {
      unused.push_back(numbers[point]);
      continue;
    }
    node_at[point] = mesh.nodes.size();
    mesh.nodes.add_number(numbers[point]);
    for (const int axis : {0, 1}) mesh.nodes.coordinates[axis].add_node(1)[0] = points[point][axis];
  }
  for (Index& point : mesh.elements.nodes.items) point = node_at[point];
  if (unused.empty()) return;
  warn(fmt::format("Nodes in a hole or outside the segments are removed: {}{}", unused.front(),
                   unused.size() > 1 ? fmt::format(" and {} more", unused.size() - 1) : ""));
}

}  // namespace

const Basis& triangle_basis_numbered(const Mesh& mesh, Index number) {
  const Basis& basis = basis_numbered(mesh, number, 2, 2);
  if (basis.simplex_dimension == 2 && basis.steps[0] <= 2) return basis;
  throw Error(fmt::format("Basis {} is not a 3- or 6-node triangle", number))
      .to_fix("choose a linear or quadratic simplex");
}

Mesh generate(const TriangleMesh& plan, const Mesh& setting, int region, const Foresee& foresee,
              const Warn& warn) {
  const int degree = triangle_basis_numbered(setting, plan.basis_number).steps[0];
  if (!setting.regions[region].is_cartesian())
    throw Error("A triangulation needs Cartesian coordinates")
        .to_fix("define the nodes in x and y");
  const auto foresee_vast = [&](double triangles) {
    try {
      if (triangles > vast) foresee(counts_from(degree * degree * triangles / 2, triangles));
    } catch (Error& error) {
      throw std::move(error).because(
          "The area limits need at least that many, and likely half as many again.");
    }
  };
  const std::vector<Index> given = nodes_of_region(setting, region);
  Triangulation triangulation =
      triangulate(distinct_points(setting, given), plan.domain, foresee_vast, warn);
  if (triangulation.triangles.empty()) {
    throw Error("The segments and holes leave nothing to triangulate")
        .to_fix(
            "close the outer loop of segments, and put each hole's point inside a loop of its own");
  }

  Mesh mesh{.regions = {setting.regions[region]}, .bases = setting.bases, .is_oriented = false};
  mesh.elements.nodes = node_lists(triangulation, degree);
  mesh.elements.bases.assign(triangulation.triangles.size(), plan.basis_number - 1);
  std::vector<Index> taken;
  for (Index element = 0; element < setting.elements.size(); ++element) {
    if (setting.elements.region_of(element) != region)
      taken.push_back(setting.elements.numbers[element]);
  }
  for (const Index number : free_numbers(taken, triangulation.triangles.size()))
    mesh.elements.numbers.push_back(number);

  std::vector<Index> numbers = numbers_of(setting.nodes.numbers, given);
  for (const Index number :
       free_numbers(setting.nodes.numbers, triangulation.points.size() - given.size()))
    numbers.push_back(number);
  add_nodes(mesh, triangulation.points, numbers, warn);
  return mesh;
}

}  // namespace femish
