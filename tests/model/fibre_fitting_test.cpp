#include <boost/test/unit_test.hpp>

#include "fitting_cases.hpp"

using namespace femish::testing;

namespace {

constexpr double degree = std::numbers::pi / 180;

using Degrees = std::function<double(double x, double y, double z)>;

// As an instrument gives them: from -90 to 90.
std::string wrapped_points(int count, const Degrees& angle) {
  return scattered(count, [&](double x, double y, double z) {
    return Row{x, y, z, std::remainder(angle(x, y, z), 180)};
  });
}

Outcome fitted_fibres(const Workspace& workspace, const std::string& mesh,
                      const std::string& steps = "fem define fit;c\nfem fit\n") {
  Outcome outcome = workspace.script(
      fmt::format("fem define mesh;c {}\nfem import data;points fibre degrees\n"
                  "fem define xi;c contain\n{}fem list data statistics\nfem export nodes;fitted\n",
                  mesh, steps),
      {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  return outcome;
}

// In degrees, less the multiple of 180 that takes the first nearest to `first`.
Row nodal_angles(const Workspace& workspace, const std::vector<int>& nodes, double first) {
  Row angles;
  for (const int node : nodes)
    angles.push_back(exported(workspace.read("fitted.exnode"), node).back() / degree);
  const double turn = 180 * std::round((angles[0] - first) / 180);
  for (double& angle : angles) angle -= turn;
  return angles;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fibre_fitting_test)

BOOST_AUTO_TEST_CASE(angles_either_side_of_90_degrees_average_to_90) {
  const Workspace workspace;
  workspace.write("points.txt", "0 88\n0 -88\n1 -87\n1 89\n");
  const std::string line = "line size 1 cells 1";
  const Outcome outcome = fitted_fibres(workspace, line);
  BOOST_TEST(agree(nodal_angles(workspace, {1, 2}, 90), {90, 91}));
  BOOST_TEST(mentions(outcome.out, " Root mean squared error : 0.349066E-01\n"));

  // A fit from a file takes them as they stand, like cm's.
  fitted_fibres(workspace, line,
                "fem define fit;c\nfem define fit;w;fit\nfem define fit;r\nfem fit\n");
  BOOST_TEST(agree(nodal_angles(workspace, {1, 2}, 0), {0, 1}));
}

BOOST_AUTO_TEST_CASE(a_field_that_winds_past_several_half_turns_is_recovered) {
  const Workspace workspace;
  workspace.write("points.txt", wrapped_points(3000, [](double x, double y, double z) {
                    return 20 + 400 * x - 60 * y + 170 * z;
                  }));
  for (const std::string shape : {"hex8", "tet4", "hermite"}) {
    const Outcome outcome = fitted_fibres(workspace, "box size 1,1,1 cells 2,1,1 shape " + shape);
    BOOST_TEST(outcome.number("max error") < 1e-12, shape << ": " << outcome.value("max error"));
  }
  fitted_fibres(workspace, "box size 1,1,1 cells 1,1,1");
  BOOST_TEST(agree(nodal_angles(workspace, {1, 2, 3, 5, 8}, 20), {20, 420, -40, 190, 530}));
}

// Each stray has a twin that errs the other way, so the least squares are those of the field.
BOOST_AUTO_TEST_CASE(stray_angles_and_points_of_no_weight_mislead_no_others) {
  const Workspace workspace;
  const auto rows = [](int count, unsigned seed, double error, double weight) {
    const auto row_at = [&](double x, double y, double size) {
      return Row{x, y, std::remainder(40 + 300 * x + error * size, 180), weight};
    };
    return scattered(count, row_at, seed);
  };
  workspace.write("points.txt", "x y angle weight\n" + rows(600, 1, 0, 1) + rows(40, 2, 85, 1) +
                                    rows(40, 2, -85, 1) + rows(2000, 3, 180, 0));
  fitted_fibres(workspace, "rectangle size 1,1 cells 2,1");
  BOOST_TEST(agree(nodal_angles(workspace, {1, 2, 3, 6}, 40), {40, 190, 340, 340}));
}

BOOST_AUTO_TEST_CASE(separate_slices_are_unwrapped_together) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(900, [](double x, double y, double z) {
                    const double level = std::floor(5 * z) / 4;
                    return Row{x, y, 9 * level, std::remainder(30 + 200 * level, 180)};
                  }));
  fitted_fibres(workspace, "box size 1,1,9 cells 1,1,1");
  BOOST_TEST(agree(nodal_angles(workspace, {1, 8}, 30), {30, 230}));
}

// The wall is so thin that a point's neighbours lie at every depth.
BOOST_AUTO_TEST_CASE(sparse_points_in_a_thin_wall_are_turned_into_one_range) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(150, [](double x, double y, double z) {
                    return Row{x, y, 0.01 * z, std::remainder(175 - 170 * z, 180)};
                  }));
  fitted_fibres(workspace, "box size 1,1,0.01 cells 2,2,1");
  BOOST_TEST(agree(nodal_angles(workspace, {1, 5, 9, 10, 18}, 175), {175, 175, 175, 5, 5}, 1e-8));
}

// From 70 to 120 would fit as well, and be smoother. The twins at 0 lie 50 degrees from the fit.
BOOST_AUTO_TEST_CASE(angles_stand_where_the_data_cannot_show_a_jump) {
  const Workspace workspace;
  for (const std::string text : {"0 70\n1 -60\n", "0 70\n0 70\n0 70\n0 120\n0 20\n1 -60\n"}) {
    workspace.write("points.txt", text);
    fitted_fibres(workspace, "line size 1 cells 1");
    BOOST_TEST(agree(nodal_angles(workspace, {1, 2}, 70), {70, -60}));
  }
}

// The first fit leaves 80 degrees everywhere, and the second keeps that at node 1.
BOOST_AUTO_TEST_CASE(angles_are_turned_to_meet_fixed_nodes) {
  const Workspace workspace;
  workspace.write("points.txt", "0 80\n1 80\n");
  workspace.write("later.txt", "0.25 -88\n0.5 -76\n0.75 -64\n1 -52\n");
  fitted_fibres(workspace, "line size 1 cells 1", R"(fem define fit;c
fem fit
fem import data;later fibre degrees
fem define xi;c contain
fem define fit;c fix 1
fem fit
)");
  BOOST_TEST(agree(nodal_angles(workspace, {1, 2}, 80), {80, 128}));
}

BOOST_AUTO_TEST_CASE(a_fit_of_some_elements_does_not_twist_their_neighbours) {
  const Workspace workspace;
  workspace.write("points.txt", "0.1 0.2 -89\n0.4 0.2 -89\n0.1 0.8 -89\n0.4 0.8 -89\n");
  fitted_fibres(workspace, "rectangle size 1,1 cells 2,1\nfem define fibre;c angle 90",
                "fem define fit;c fibre elements 1\nfem fit\n");
  BOOST_TEST(agree(nodal_angles(workspace, {1, 2, 3}, 91), {91, 91, 90}));
}

BOOST_AUTO_TEST_SUITE_END()
