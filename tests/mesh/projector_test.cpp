#include "mesh/search/projector.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <random>

#include "basis/polynomials.hpp"
#include "mesh/generators/regular_mesh.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/geometry/locate.hpp"

using namespace femish;
using std::numbers::pi;

namespace {

using Random = std::mt19937;

double uniform(Random& random, double low, double high) {
  return low + (high - low) * static_cast<double>(random()) / Random::max();
}

double distance(const Point& a, const Point& b) { return std::sqrt(dot(a - b, a - b)); }

// The unit line, square or cube in three coordinates, with every nodal parameter disturbed.
Mesh crumpled(const Basis& basis, Index cells, double amount, Random& random) {
  RegularMesh plan{basis};
  std::fill_n(plan.size.begin(), basis.dimension, 1.0);
  std::fill_n(plan.cells.begin(), basis.dimension, cells);
  Mesh mesh = generate(plan);
  mesh.nodes.coordinate_count = 3;
  for (int axis = 0; axis < 3; ++axis) {
    NodalVariable& coordinate = mesh.nodes.coordinates[axis];
    if (axis >= basis.dimension) {
      coordinate.slot_count = mesh.nodes.coordinates[0].slot_count;
      coordinate.slots.assign(mesh.nodes.coordinates[0].slots.size(), 0);
    }
    for (double& slot : coordinate.slots) slot += uniform(random, -amount, amount);
  }
  return mesh;
}

// A prolate shell from its apex to mu = 120 degrees, with repeated nodes at the apex.
Mesh ventricle() {
  Mesh mesh;
  mesh.regions[0] = {.kind = CoordinateSystem::Kind::prolate, .focus = 0.5};
  mesh.bases = {Basis::tensor_product(2, 1)};
  mesh.nodes.coordinate_count = 3;
  for (Index node = 0; node < 12; ++node) {
    mesh.nodes.add_number(node + 1);
    const Index ring = node / 4;
    const Coordinates at{ring == 0 ? 0.7 : 0.6 + 0.1 * (node % 3), ring * pi / 3,
                         (3 - node % 4) * pi / 2};
    for (int axis = 0; axis < 3; ++axis) mesh.nodes.coordinates[axis].add_node(1)[0] = at[axis];
  }
  for (Index first = 0; first < 8; ++first) {
    const Index next = first / 4 * 4 + (first + 1) % 4;
    ElementRecord record;
    record.number = first + 1;
    record.nodes = {{first, next, first + 4, next + 4}};
    record.coordinates[0].basis = 0;
    mesh.elements.push_back(record);
  }
  return mesh;
}

Point position(const Mesh& mesh, Index element, const Xi& xi) {
  ElementMap map(mesh, [&](const Basis&) { return Quadrature{{xi, 1}}; });
  map.move_to(element);
  return map.at(0).position;
}

std::vector<Point> dense_samples(const Mesh& mesh, const std::vector<ElementSide>& parts) {
  std::vector<Point> samples;
  for (const ElementSide& part : parts) {
    const Domain domain(mesh.basis_of(part.element), part.side);
    const int steps = std::array{2000, 60, 14}[domain.dimension() - 1];
    Quadrature rule;
    for (const Xi& u : even_grid(domain.own_degrees({steps, steps, steps})))
      rule.push_back({domain.xi_from_box(u), 1});
    ElementMap map(mesh, [&](const Basis&) { return rule; });
    map.move_to(part.element);
    for (int point = 0; point < map.point_count(); ++point)
      samples.push_back(map.at(point).position);
  }
  return samples;
}

// The answer must be a point of the mesh at the stated distance, and no sample may be nearer.
void compare_with_brute_force(const Mesh& mesh, const std::vector<ElementSide>& parts,
                              Random& random) {
  const Projector projector(mesh, parts);
  const std::vector<Point> samples = dense_samples(mesh, parts);
  for (int trial = 0; trial < 200; ++trial) {
    const double spread = std::array{0.01, 0.1, 0.5, 3.0}[trial % 4];
    Point point = samples[random() % samples.size()];
    for (double& coordinate : point) coordinate += uniform(random, -spread, spread);
    double least = Bounds::far;
    for (const Point& sample : samples)
      least = std::min(least, dot(sample - point, sample - point));

    const Projection found = projector.nearest(point).value();
    const Point there = position(mesh, parts[found.part].element, found.xi);
    BOOST_TEST_REQUIRE(std::abs(distance(there, point) - found.distance) < 1e-10);
    BOOST_TEST_REQUIRE(found.distance < std::sqrt(least) + 1e-10);
  }
}

std::vector<ElementSide> all_of(const Mesh& mesh) {
  return whole_elements(first_indices(mesh.elements.size()));
}

std::vector<Basis> bases_of_dimension(int dimension) {
  std::vector bases{Basis::tensor_product(dimension, 1), Basis::tensor_product(dimension, 2),
                    Basis::cubic_hermite(dimension, Scaling::unit)};
  for (int degree = 1; degree <= 2 && dimension > 1; ++degree)
    bases.push_back(Basis::simplex(dimension, degree));
  return bases;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(projector_test)

BOOST_AUTO_TEST_CASE(random_bicubic_surfaces_agree_with_brute_force) {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    Random random(seed);
    const Mesh mesh = crumpled(Basis::cubic_hermite(2, Scaling::unit), 3, 0.03 * seed, random);
    BOOST_TEST_CONTEXT("seed " << seed) { compare_with_brute_force(mesh, all_of(mesh), random); }
  }
}

BOOST_AUTO_TEST_CASE(every_kind_of_element_agrees_with_brute_force) {
  Random random(1);
  for (int dimension = 1; dimension <= 3; ++dimension) {
    for (const Basis& basis : bases_of_dimension(dimension)) {
      const Mesh mesh =
          crumpled(basis, dimension == 3 ? 1 : 2, basis.steps[0] == 1 ? 0.15 : 0.05, random);
      compare_with_brute_force(mesh, all_of(mesh), random);
      if (dimension == 1) continue;
      std::vector<ElementSide> sides;
      for (int side = 0; side < size_of(sides_of(basis)); ++side) sides.push_back({0, side});
      compare_with_brute_force(mesh, sides, random);
    }
  }
}

BOOST_AUTO_TEST_CASE(curvilinear_surfaces_agree_with_brute_force) {
  Random random(2);
  Mesh mesh = ventricle();
  compare_with_brute_force(mesh, all_of(mesh), random);

  // The same numbers make other shapes in the other systems, once theta comes second.
  mesh.regions[0].radial_interpolation = 2;
  compare_with_brute_force(mesh, all_of(mesh), random);
  std::swap(mesh.nodes.coordinates[1], mesh.nodes.coordinates[2]);
  for (double& theta : mesh.nodes.coordinates[1].slots) theta = 1.5 * pi - theta;
  for (double& phi : mesh.nodes.coordinates[2].slots) phi -= 1;
  for (const auto kind : {CoordinateSystem::Kind::cylindrical, CoordinateSystem::Kind::spherical}) {
    mesh.regions[0].kind = kind;
    compare_with_brute_force(mesh, all_of(mesh), random);
  }
}

BOOST_AUTO_TEST_CASE(a_point_beyond_the_edge_has_no_foot) {
  Random random(3);
  const Mesh mesh = crumpled(Basis::tensor_product(2, 1), 2, 0, random);
  const Projector projector(mesh, all_of(mesh));
  BOOST_TEST(projector.nearest_foot({0.5, 1, 2}).value().distance == 2);
  BOOST_TEST(!projector.nearest_foot({0.3, 1.01, 2}));
  BOOST_TEST(!projector.nearest({0.3, 1.01, 2}).value().is_foot);
  BOOST_TEST(!projector.nearest({0.3, 0.4, 2}, 1.9));
  BOOST_TEST(projector.holders({0.5, 0.5, 0}).size() == 4);
  BOOST_TEST(projector.holders({0.5, 0.5, 1e-3}).empty());
}

BOOST_AUTO_TEST_CASE(locate_inverts_every_map_up_to_its_corners) {
  Random random(4);
  std::vector<Mesh> meshes{ventricle()};
  for (int dimension = 1; dimension <= 3; ++dimension) {
    for (const Basis& basis : bases_of_dimension(dimension))
      meshes.push_back(crumpled(basis, 2, 0.03, random));
  }
  for (const Mesh& mesh : meshes) {
    const std::vector<Index> elements = first_indices(mesh.elements.size());
    for (int trial = 0; trial < 12; ++trial) {
      const auto element = static_cast<Index>(random() % elements.size());
      Xi u;
      for (double& coordinate : u) coordinate = std::clamp(uniform(random, -0.3, 1.3), 0.0, 1.0);
      const Point point =
          position(mesh, element, Domain(mesh.basis_of(element), Domain::whole).xi_from_box(u));
      const ElementPoint found = locate(mesh, elements, point).value();
      BOOST_TEST(distance(position(mesh, found.element, found.xi), point) < 1e-10);
    }
  }
}

BOOST_AUTO_TEST_CASE(locate_allows_a_thousandth_of_an_element) {
  Random random(5);
  const Mesh mesh = crumpled(Basis::simplex(2, 1), 10, 0, random);
  const std::vector<Index> elements = first_indices(mesh.elements.size());
  const ElementPoint found = locate(mesh, elements, {0.33, 1 + 1e-4, 0}).value();
  BOOST_TEST(distance(position(mesh, found.element, found.xi), {0.33, 1, 0}) < 1e-12);
  BOOST_TEST(!locate(mesh, elements, {0.33, 1 + 1e-3, 0}));
  BOOST_TEST(!locate(mesh, elements, {7, 0, 0}));
}

BOOST_AUTO_TEST_SUITE_END()
