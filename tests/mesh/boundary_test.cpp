#include "mesh/topology/boundary.hpp"

#include <boost/test/unit_test.hpp>

#include "mesh/generators/regular_mesh.hpp"
#include "mesh/topology/topology.hpp"

using namespace femish;

BOOST_AUTO_TEST_SUITE(boundary_test)

BOOST_AUTO_TEST_CASE(a_pierced_box_has_the_faces_that_counting_gives) {
  // 30 x 20 x 16 cells, less 10 x 5 right through.
  const Index squares = 2 * (30 * 20 - 10 * 5) + 16 * 2 * (30 + 20 + 10 + 5);
  for (const Basis& basis : {Basis::tensor_product(3, 1), Basis::simplex(3, 2)}) {
    const Mesh mesh = generate({basis, {}, {1, 1, 1}, {30, 20, 16}, {{4, 13, 6, 10}}});
    const std::vector<ElementSide> sides = exterior_sides(mesh);
    BOOST_TEST(size_of(sides) == squares * (basis.simplex_dimension > 0 ? 2 : 1));
    BOOST_TEST((sides == Topology(mesh).exterior_sides()));
    // The surface is a torus, whose quadrilaterals are as many as their corners.
    BOOST_TEST(size_of(nodes_on(mesh, sides)) == squares * basis.steps[0] * basis.steps[0]);
  }
}

BOOST_AUTO_TEST_CASE(a_collapsed_side_is_no_part_of_the_boundary) {
  Mesh mesh = generate({Basis::tensor_product(2, 1), {}, {1, 1}, {3, 2}});
  for (Index& node : mesh.elements.nodes.items) node = node < 4 ? 0 : node;
  BOOST_TEST(exterior_sides(mesh).size() == 7);
  BOOST_TEST((exterior_sides(mesh) == Topology(mesh).exterior_sides()));
}

BOOST_AUTO_TEST_SUITE_END()
