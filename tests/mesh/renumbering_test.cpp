#include <boost/test/unit_test.hpp>

#include "mesh/small_meshes.hpp"

using namespace femish::testing;

namespace {

// A stem that forks at node 2 into a short branch and a long one. Its mean is taken with the branch
// whose far node has the lower number.
const SmallMesh forked{.interpolants = {5},
                       .scaling = 6,
                       .nodes = {{0, 1, 0, 0}, {1, 1, 0, 0}, {2, 1, 0, 0}, {4, 1, 1, 0}},
                       .elements = {{1, 2}, {2, 3}, {2, 4}}};

}  // namespace

BOOST_AUTO_TEST_SUITE(renumbering_test)

BOOST_AUTO_TEST_CASE(exchanging_two_branches_warns_of_the_mean_scale_factors) {
  BOOST_TEST(mentions(run_on(forked, "fem renumber cuthill_mckee start 4\n").err,
                      "mean scale factors would differ"));
  BOOST_TEST(succeeded(run_on(forked, "fem renumber cuthill_mckee start 1\n")));
}

BOOST_AUTO_TEST_CASE(a_colouring_is_given_in_one_spelling) {
  BOOST_TEST(failed_with(run_on(hermite_square(2, 6), "fem renumber colour 3 color 5\n"),
                         "Only one numbering"));
}

BOOST_AUTO_TEST_SUITE_END()
