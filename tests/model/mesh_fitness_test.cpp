// Warnings that an answer, though right for its mesh, is far from the truth.

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

Outcome elastic(const std::string& shape, const std::string& equation, const std::string& ratio,
                const std::string& rest) {
  return growing_script(mesh(shape) + "fem define equation;c " + equation +
                        "\nfem define material;c young 1 poisson_ratio " + ratio + "\n" + rest);
}

const std::string clamped = "fem define initial;c fix 0 nodes xmin\n";
const std::string bent =
    clamped + "fem define initial;c traction 1 component y faces xmax\nfem solve\n";

/// Four squares, with fibres. The second lists its corners in the given order.
Outcome on_squares(const std::string& corners, const std::string& script) {
  const Workspace workspace;
  workspace.write("a.msh",
                  "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n1 0 0 0\n2 1 0 0\n3 2 0 0\n"
                  "4 0 1 0\n5 1 1 0\n6 2 1 0\n7 0 2 0\n8 1 2 0\n9 2 2 0\n$EndNodes\n$Elements\n4\n"
                  "1 3 0 1 2 5 4\n2 3 0 " +
                      corners + "\n3 3 0 4 5 8 7\n4 3 0 5 6 9 8\n$EndElements\n");
  return workspace.script("fem import mesh;a.msh\nfem define fibre;c angle 30\n" + script,
                          {"--grow"});
}

std::string conducting(const std::string& values) {
  return unit_source + "fem define material;c conductivity " + values + "\nfem solve\n";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(mesh_fitness_test)

BOOST_AUTO_TEST_CASE(slender_linear_elements_lock_in_bending) {
  for (const std::string shape :
       {"rectangle size 20,1 cells 10,2 shape quad4", "rectangle size 20,1 cells 10,2 shape tri3",
        "box size 20,1,1 cells 1,1,1 shape hex8", "box size 20,1,1 cells 10,2,2 shape tet4"}) {
    BOOST_TEST(mentions(elastic(shape, "elasticity", "0.3", bent).err, "lock in bending"));
  }
}

// Timoshenko's beam gives 4 L^3 + 3.1 L.
BOOST_AUTO_TEST_CASE(meshes_that_bend_well_get_no_warning) {
  for (const std::string cells : {"40,4 shape quad4", "120,12 shape tri3", "10,1 shape quad9"}) {
    const Outcome outcome = elastic("rectangle size 10,1 cells " + cells, "elasticity", "0.3",
                                    bent + "fem evaluate solution at 10,0.5 quantity uy\n");
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(agree({outcome.number("uy")}, {4031}, 0.04));
  }
}

BOOST_AUTO_TEST_CASE(exact_answers_get_no_warning) {
  for (const std::string shape : {"hex8", "tet4"}) {
    for (const std::string motion : {"\"x + y, -0.5*y, z\"", "\"1 + y, -x, 0\""}) {
      BOOST_TEST(succeeded(
          elastic("box size 100,1,1 cells 3,2,2 shape " + shape, "elasticity", "0.4999",
                  "fem define initial;c fix " + motion + " nodes boundary\nfem solve\n")));
    }
    BOOST_TEST(succeeded(elastic("box size 100,1,1 cells 2,1,1 shape " + shape, "elasticity", "0",
                                 "fem group elements where \"x < 50\" as hard\n"
                                 "fem define material;c young 100 elements hard\n" +
                                     clamped +
                                     "fem define initial;c pressure 1 faces xmax\nfem solve\n")));
  }
}

BOOST_AUTO_TEST_CASE(a_point_load_is_not_taken_for_locking) {
  BOOST_TEST(
      succeeded(elastic("box size 1,1,1 cells 8,8,8 shape tet4", "elasticity", "0.3",
                        clamped + "fem define initial;c force 1,0,0 nodes 369\nfem solve\n")));
}

BOOST_AUTO_TEST_CASE(a_rubber_pipe_locks_in_volume) {
  const std::string inflated =
      "fem define initial;c fix 0 component y nodes ymin,ymax\n"
      "fem define initial;c pressure 1 faces xmin\nfem solve\n";
  for (const std::string shape : {"quad4", "tri3"}) {
    const std::string wall = "rectangle size 2,0.2 origin 1,0 cells 8,1 shape " + shape;
    BOOST_TEST(
        mentions(elastic(wall, "elasticity axisymmetric", "0.4999", inflated).err, "volume"));
    BOOST_TEST(succeeded(elastic(wall, "elasticity axisymmetric", "0.3", inflated)));
  }
}

BOOST_AUTO_TEST_CASE(modes_and_finite_elasticity_lock_too) {
  const std::string bar = "box size 20,1,1 cells 5,1,1";
  BOOST_TEST(mentions(
      elastic(bar, "modal", "0.3 density 1", "fem define solve;c modes 8\nfem solve\n").err,
      "frequencies"));
  BOOST_TEST(mentions(growing_script(mesh(bar) +
                                     "fem define equation;c finite_elasticity\n"
                                     "fem define material;c law neo_hookean constants 1e4\n" +
                                     bent)
                          .err,
                      "lock in bending"));
}

BOOST_AUTO_TEST_CASE(fibres_that_jump_between_quadrilaterals_get_a_warning) {
  BOOST_TEST(mentions(on_squares("3 6 5 2", conducting("1,10")).err,
                      "turn by 90 degrees between elements 1 and 2"));
  BOOST_TEST(
      mentions(on_squares("3 6 5 2",
                          "fem define equation;c elasticity\n"
                          "fem define material;c young 9,1 poisson_ratio 0.3 shear_modulus 1\n"
                          "fem define initial;c fix 0 nodes boundary\nfem solve\n")
                   .err,
               "turn by 90 degrees"));
}

BOOST_AUTO_TEST_CASE(axes_that_change_nothing_get_no_warning) {
  BOOST_TEST(succeeded(on_squares("6 5 2 3", conducting("1,10"))));
  BOOST_TEST(succeeded(on_squares("3 6 5 2", conducting("5,5"))));
}

BOOST_AUTO_TEST_CASE(fibres_may_go_round_a_coarse_ring) {
  BOOST_TEST(succeeded(growing_script(
      mesh("box size 1,1,1 cells 4,2,2") +
      "fem change nodes map \"(1+y)*sin(2*pi*x)\" \"(1+y)*cos(2*pi*x)\" z\nfem merge nodes\n"
      "fem define fibre;c angle 30\n" +
      conducting("1,2,3"))));
}

BOOST_AUTO_TEST_SUITE_END()
