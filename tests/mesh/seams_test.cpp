// Faces that merging leaves in contact, but not joined.

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

struct LooseCell {
  int type;
  std::vector<std::string> corners;
};

/// Each cell has nodes of its own, until they are merged.
Outcome after_merging(const std::vector<LooseCell>& cells, const std::string& options = "") {
  std::string nodes;
  std::string elements;
  int node_count = 0;
  int element_count = 0;
  for (const LooseCell& cell : cells) {
    elements += std::to_string(++element_count) + " " + std::to_string(cell.type) + " 0";
    for (const std::string& corner : cell.corners) {
      nodes += std::to_string(++node_count) + " " + corner +
               (split(corner, ' ').size() == 2 ? " 0\n" : "\n");
      elements += " " + std::to_string(node_count);
    }
    elements += "\n";
  }
  const Workspace workspace;
  workspace.write("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" +
                               std::to_string(node_count) + "\n" + nodes +
                               "$EndNodes\n$Elements\n" + std::to_string(element_count) + "\n" +
                               elements + "$EndElements\n");
  return workspace.script("fem import mesh;a.msh\nfem merge nodes " + options + "\n", {"--grow"});
}

const LooseCell square{3, {"0 0", "1 0", "1 1", "0 1"}};
const LooseCell cube{5, {"0 0 0", "1 0 0", "1 1 0", "0 1 0", "0 0 1", "1 0 1", "1 1 1", "0 1 1"}};

}  // namespace

BOOST_AUTO_TEST_SUITE(seams_test)

BOOST_AUTO_TEST_CASE(a_hanging_node_is_named) {
  BOOST_TEST(mentions(
      after_merging(
          {square, {3, {"1 0", "2 0", "2 .5", "1 .5"}}, {3, {"1 .5", "2 .5", "2 1", "1 1"}}})
          .err,
      "hanging node 8,"));
}

BOOST_AUTO_TEST_CASE(parts_may_touch_with_no_node_in_common) {
  BOOST_TEST(mentions(after_merging({cube, {4, {".2 .2 1", ".8 .2 1", ".2 .8 1", ".2 .2 2"}}}).err,
                      "hanging nodes 9, 10, 11,"));
}

BOOST_AUTO_TEST_CASE(two_triangles_do_not_match_a_square) {
  BOOST_TEST(mentions(after_merging({cube,
                                     {4, {"0 0 1", "1 0 1", "1 1 1", "0 0 2"}},
                                     {4, {"0 0 1", "1 1 1", "0 1 1", "0 0 2"}}})
                          .err,
                      "Elements 1 and 2 touch"));
}

BOOST_AUTO_TEST_CASE(a_quadratic_side_does_not_match_a_linear_one) {
  BOOST_TEST(
      mentions(after_merging({square, {9, {"1 0", "2 0", "1 1", "1.5 0", "1.5 .5", "1 .5"}}}).err,
               "hanging node 10,"));
}

BOOST_AUTO_TEST_CASE(two_polygons_of_one_arc_do_not_match) {
  for (const std::string middle : {"1.05 .5", "0.95 .5"}) {
    BOOST_TEST(mentions(
        after_merging(
            {square, {3, {"1 0", "2 0", "2 .5", middle}}, {3, {middle, "2 .5", "2 1", "1 1"}}})
            .err,
        "do not match"));
  }
}

BOOST_AUTO_TEST_CASE(sound_joints_wedges_and_chosen_cracks_get_no_warning) {
  const LooseCell beside{3, {"1 0", "2 0", "2 1", "1 1"}};
  BOOST_TEST(succeeded(after_merging({square, beside})));
  BOOST_TEST(succeeded(after_merging({square, beside}, "nodes 2,5")));
  BOOST_TEST(succeeded(after_merging({{2, {"0 0", "9 0", "9 1"}}, {2, {"0 0", "9 -1", "9 0"}}})));
}

BOOST_AUTO_TEST_SUITE_END()
