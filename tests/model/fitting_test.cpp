#include <boost/test/unit_test.hpp>

#include "fitting_cases.hpp"
#include "support/terminal.hpp"

using namespace femish::testing;
using std::cos, std::sin, std::numbers::pi;

namespace {

const std::string fit_field = "fem import data;points field\nfem define xi;c contain\n";

// The fitted field at some points, as their errors when their values are 0.
Row field_at(const Workspace& workspace, const std::string& script, const Words& points) {
  std::string probes;
  for (std::size_t i = 0; i < points.size(); ++i) {
    workspace.write(fmt::format("probe{}.txt", i), points[i] + " 0\n");
    probes +=
        fmt::format("fem import data;probe{} field\nfem define xi;c contain\n{}", i, statistics);
  }
  const Outcome outcome = workspace.script(script + "fem fit\n" + probes);
  BOOST_TEST_REQUIRE(succeeded(outcome));
  return outcome.numbers("mean error");
}

// The Hermite interpolant of a sphere of radius 0.9, from pole to pole.
void write_sphere(const Workspace& workspace, int along) {
  const double step = pi / along;
  IpNodes nodes;
  for (int j = 0; j <= along; ++j) {
    for (int i = 0; i < 2 * along; ++i) {
      const double rho = 0.9 * sin(j * step);
      const double z = -0.9 * cos(j * step);
      const auto turned = [&](double along_axis, double across) {
        return Row{rho * along_axis, step * rho * across, -step * z * along_axis,
                   -step * step * z * across};
      };
      nodes.push_back({turned(cos(i * step), -sin(i * step)),
                       turned(sin(i * step), cos(i * step)),
                       {z, 0, step * rho, 0}});
    }
  }
  write_mesh(workspace, {}, {"55"}, nodes, tube_elements(2 * along, along));
}

Row on_unit_sphere(double s, double t, double /*unused*/) {
  return {sin(pi * t) * cos(2 * pi * s), sin(pi * t) * sin(2 * pi * s), cos(pi * t)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fitting_test)

BOOST_AUTO_TEST_CASE(a_field_in_the_element_space_is_recovered_to_rounding) {
  struct Case {
    std::string shape;
    int dimension;
    int degree;
    bool is_simplex = false;
  };
  for (const Case& each : std::vector<Case>{{"line2", 1, 1},
                                            {"line3", 1, 2},
                                            {"hermite", 1, 3},
                                            {"quad4", 2, 1},
                                            {"quad9", 2, 2},
                                            {"hermite", 2, 3},
                                            {"tri3", 2, 1, true},
                                            {"tri6", 2, 2, true},
                                            {"hex8", 3, 1},
                                            {"hex27", 3, 2},
                                            {"hermite", 3, 3},
                                            {"tet4", 3, 1, true},
                                            {"tet10", 3, 2, true}}) {
    const auto row_at = [&](double x, double y, double z) {
      Row row{x, y, z};
      row.resize(each.dimension);
      double base = 1;
      for (const double u : row) base = each.is_simplex ? base - 0.7 * u : base * (1.3 * u - 0.4);
      row.push_back(std::pow(base, each.degree));
      return row;
    };
    const Workspace workspace;
    workspace.write("points.txt", scattered(1500, row_at));
    workspace.write("others.txt", scattered(300, row_at, 2));
    const Outcome outcome = workspace.script(
        fmt::format("fem define mesh;c {} shape {}\n{}fem define fit;c\nfem fit\n{}{}",
                    std::array{"line size 1 cells 3", "rectangle size 1,1 cells 3,2",
                               "box size 1,1,1 cells 2,2,1"}[each.dimension - 1],
                    each.shape, fit_field, replaced(fit_field, "points", "others"), statistics),
        {"--grow"});
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.number("projected") == 300);
    BOOST_TEST(outcome.number("max error") < 1e-13,
               each.shape << ": " << outcome.value("max error"));
  }
}

BOOST_AUTO_TEST_CASE(a_sphere_converges_at_fourth_order) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(20'000, on_unit_sphere));
  Row errors;
  for (const int along : {4, 8, 16}) {
    write_sphere(workspace, along);
    const Outcome outcome = workspace.script(
        std::string(read_mesh) +
            "fem import data;points\nfem define fit;c geometry\nfem fit iterate 1\n",
        {"--grow"});
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(std::abs(outcome.number("initial rms") - 0.1) < 0.002);
    errors.push_back(outcome.number("rms"));
  }
  BOOST_TEST_MESSAGE(fmt::format("{}", fmt::join(errors, " ")));
  BOOST_TEST(std::abs(std::log2(errors[1] / errors[2]) - 4) < 0.25);
  BOOST_TEST(std::log2(errors[0] / errors[1]) > 3.5);
}

// With u = c (2 xi1 - 1)(2 xi2 - 1) and data of +-1 at the corners,
// F = 4 (c - 1)^2 + 4/3 (a1 + a2) c^2 + 16 a12 c^2.
BOOST_AUTO_TEST_CASE(smoothing_on_the_field_has_the_stated_minimum) {
  const Workspace workspace;
  workspace.write("points.txt", "0 0 1\n2 0 -1\n0 5 -1\n2 5 1\n");
  const std::string start = "fem define mesh;c rectangle size 2,5 cells 1,1\n" + fit_field;
  BOOST_TEST(agree(field_at(workspace, start + "fem define fit;c smoothing 1,7,2,7,0.5\n", {"0 0"}),
                   {0.25}));
  BOOST_TEST(
      agree(field_at(workspace, start + "fem define fit;c smoothing 3,0.5\n", {"0 0"}), {0.2}));

  // On the change, which here is the field itself, the integral gains the area of 10.
  BOOST_TEST(
      agree(field_at(workspace, start + "fem define fit;c smoothing 0.3,0.05 deviation\n", {"0 0"}),
            {0.2}));
}

// For u = m + c (1, -2, 1) at three nodes, F = 6 (c - 1)^2 + a11 (24 c)^2.
// For u = c (2 xi2 - 1)(2 xi3 - 1), F = 8 (c - 1)^2 + 16 a23 c^2.
BOOST_AUTO_TEST_CASE(each_weight_acts_on_the_derivative_that_it_names) {
  const Workspace workspace;
  workspace.write("points.txt", "0 1\n2 -2\n4 1\n");
  BOOST_TEST(agree(field_at(workspace,
                            "fem define mesh;c line size 4 cells 1 shape line3\n" + fit_field +
                                "fem define fit;c smoothing 0,0.03125\n",
                            {"0"}),
                   {0.25}));
  workspace.write("points.txt",
                  "0 0 0 1\n1 0 0 1\n0 1 0 -1\n1 1 0 -1\n0 0 1 -1\n1 0 1 -1\n0 1 1 1\n1 1 1 1\n");
  BOOST_TEST(agree(field_at(workspace,
                            "fem define mesh;c box size 1,1,1 cells 1,1,1\n" + fit_field +
                                "fem define fit;c smoothing 9,9,0,9,9,0,9,2,9,9\n",
                            {"0 0 0"}),
                   {0.2}));
}

// Each fit closes 1 / (1 + 2 a L) of what is left of the slope.
BOOST_AUTO_TEST_CASE(smoothing_on_the_change_starts_from_the_last_result) {
  const Workspace workspace;
  workspace.write("points.txt", "0 -1\n2 1\n");
  const std::string start = "fem define mesh;c line size 2 cells 1\n" + fit_field +
                            "fem define fit;c smoothing 0.25,0 deviation\n";
  BOOST_TEST(agree(field_at(workspace, start, {"2"}), {0.5}));
  BOOST_TEST(agree(field_at(workspace, start + "fem fit\n", {"2"}), {0.75}));
}

BOOST_AUTO_TEST_CASE(weights_enter_linearly_and_fixed_nodes_stay_through_renumbering) {
  const Workspace workspace;
  workspace.write("points.txt", "x value weight\n0 5 1\n1 1 1\n1 5 3\n2 7 1\n");
  const std::string start = "fem define mesh;c line size 2 cells 2\n" + fit_field;
  BOOST_TEST(agree(field_at(workspace, start + "fem define fit;c\n", {"0", "1", "2"}), {5, 4, 7}));
  BOOST_TEST(agree(
      field_at(workspace, start + "fem define fit;c fix 1\nfem renumber cuthill_mckee start 3\n",
               {"0", "1", "2"}),
      {0, 4, 7}));
}

BOOST_AUTO_TEST_CASE(a_face_fit_moves_only_what_lies_on_its_faces) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(300, [](double x, double y, double) {
                    return Row{x, y, 1.2 + 0.1 * x * x * y};
                  }));
  const Outcome outcome = workspace.script(R"(
fem define mesh;c box size 1,1,1 cells 2,1,1 shape hermite
fem import data;points
fem define xi;c closest_face faces zmax
fem define fit;c geometry
fem fit
fem list mesh
fem update nodes
fem list mesh
fem list data statistics
fem export nodes;fitted
)",
                                           {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("volume"), {1, 1.2 + 0.1 / 6}));
  BOOST_TEST(outcome.number("max error") < 1e-13);
  const Row corner = exported(workspace.read("fitted.exnode"), 12);
  BOOST_TEST_REQUIRE(corner.size() == 24U);
  BOOST_TEST(agree({corner.begin() + 16, corner.end()}, {1.3, 0.1, 0.1, 0.1, 1, 0, 0, 0}));
}

// A tube of radius 1 is sampled, and the samples are moved outwards and turned past theta = 0.
BOOST_AUTO_TEST_CASE(a_curvilinear_fit_crosses_the_seam_and_leaves_the_data_alone) {
  const Workspace workspace;
  IpNodes nodes;
  for (int i = 0; i < 8; ++i) nodes.push_back({{1}, {90.0 * (i % 4)}, {i < 4 ? 0.0 : 1.0}});
  write_mesh(workspace, {.system = 2}, {"11"}, nodes, tube_elements(4, 1));
  workspace.write("points.txt", scattered(200, [](double s, double z, double) {
                    return Row{cos(2 * pi * s), sin(2 * pi * s), z};
                  }));
  const Outcome outcome = workspace.script(std::string(read_mesh) + R"(
fem import data;points
fem define xi;c closest
fem change data map 1.5*x+x*z 1.5*y+y*z z
fem change data rotate by 20
fem define fit;c geometry variables 1,2 smoothing 0,1
fem fit
fem update nodes fit
fem list data statistics
fem export nodes;fitted
)");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.number("max error") < 1e-13);
  BOOST_TEST(agree(exported(workspace.read("fitted.exnode"), 8), {2.5, 290 * pi / 180, 1}));
}

// Two lines meet at a node with two versions, and their data do not meet.
BOOST_AUTO_TEST_CASE(versions_part_unless_they_are_tied) {
  const Workspace workspace;
  const IpNodes nodes{{{0}, {0}}, {{1, 1}, {0, 0}}, {{2}, {0}}};
  write_mesh(workspace, {.count = 2}, {"1"}, nodes, {{{1, 2}, {1, 1}}, {{2, 3}, {2, 1}}});
  workspace.write("points.txt", "0 1\n1 1\n1 3\n2 3\n");
  workspace.write("points.ipxi", "1 1 0\n2 1 1\n3 2 0\n4 2 1\n");
  const auto heights = [&](const std::string& fit) {
    BOOST_TEST_REQUIRE(succeeded(workspace.script(
        std::string(read_mesh) +
        "fem import data;points\nfem define xi;r\nfem update field from geometry\n" + fit +
        "\nfem fit\nfem update nodes fit\nfem export nodes;fitted\n")));
    const Row node = exported(workspace.read("fitted.exnode"), 2);
    return Row{node[2], node[3]};
  };
  BOOST_TEST(agree(heights("fem define fit;d geometry"), {1, 3}));
  BOOST_TEST(agree(heights("fem define fit;c geometry"), {2, 2}));
  workspace.write("mesh.ipcoor",
                  replaced(ipcoor({.count = 2, .maps_lines = true}), "[N]? N\n    in lines [N]? Y",
                           "[N]? Y\n    in lines [N]? N"));
  BOOST_TEST(agree(heights("fem define fit;d geometry"), {2, 2}));
}

// Two Hermite lines meet at a node whose second version runs the other way, twice as fast.
// Automatic ties would give its slopes a ratio of -1, and so could not reach y = 1 + x^3.
BOOST_AUTO_TEST_CASE(a_mapping_ties_the_slopes_of_a_fit) {
  const Workspace workspace;
  const IpNodes nodes{{{0, 1}, {0, 0}}, {{1, 1, 9, 9}, {0, 0, 9, 9}}, {{3, -2}, {0, 0}}};
  write_mesh(workspace, {.count = 2}, {"5"}, nodes, {{{1, 2}, {1, 1}}, {{3, 2}, {1, 2}}});
  workspace.write("mesh.ipcoor",
                  replaced(ipcoor({.count = 2, .maps_lines = true}), "[N]? N\n    in lines [N]? Y",
                           "[N]? Y\n    in lines [N]? N"));
  std::string map =
      " CMISS Version 2.1  ipmap File Version 1\n Heading:\n\n"
      " Define node position mapping [N]? N\n"
      " The number of nodes with special mappings is [    1]: 1\n\n Node number [    1]: 2\n";
  for (const int axis : {1, 2}) {
    map += fmt::format(R"( For the Xj({0}) coordinate:
 For version number 1:
 Is the derivative wrt direction 1 is mapped out [N]? N
 For version number 2:
 Is the derivative wrt direction 1 is mapped out [N]? Y
 Enter node, version, direction, derivative numbers to map to [1,1,1,1]: 2 1 {0} 2
 Enter the mapping coefficient [1]: -2
)",
                       axis);
  }
  workspace.write("mesh.ipmap", map);

  const auto joint = [&](const std::string& fit, const std::function<double(double)>& height) {
    workspace.write("points.txt", scattered(60, [&](double s, double, double) {
                      return Row{3 * s, height(3 * s)};
                    }));
    BOOST_TEST_REQUIRE(succeeded(workspace.script(
        std::string(read_mesh) + "fem update field from geometry\n" + fit +
        "\nfem define mapping;r;mesh\nfem import data;points\nfem define xi;c\nfem fit\n"
        "fem update nodes fit\nfem export nodes;fitted\n")));
    Row node = exported(workspace.read("fitted.exnode"), 2);
    node.resize(8);
    return node;
  };
  for (const std::string fit : {"fem define fit;d geometry", "fem define fit;c geometry"}) {
    BOOST_TEST(
        agree(joint(fit, [](double x) { return 1 + x * x * x; }), {1, 1, 1, -2, 2, 3, 2, -6}));

    // Free slopes would follow this kink, as -1 and -2.
    const Row kinked = joint(fit, [](double x) { return std::abs(x - 1); });
    BOOST_TEST(agree({kinked[6], kinked[7]}, {kinked[4], -2 * kinked[5]}));
  }
}

BOOST_AUTO_TEST_CASE(fibre_and_sheet_angles_are_fitted_in_degrees) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(50, [](double x, double y, double z) {
                    return Row{x, y, z, 60 - 90 * z};
                  }));
  const Outcome outcome = workspace.script(R"(
fem define mesh;c box size 1,1,1 cells 1,1,1
fem import data;points sheet degrees
fem define xi;c contain
fem define fit;c
fem fit
fem export nodes;sheets
fem define fit;c fibre
fem fit fibre
fem export nodes;both
)");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(exported(workspace.read("sheets.exnode"), 8), {1, 1, 1, 0, 0, -pi / 6}));
  BOOST_TEST(agree(exported(workspace.read("both.exnode"), 1), {0, 0, 0, pi / 3, 0, pi / 3}));
}

BOOST_AUTO_TEST_CASE(an_undetermined_fit_names_its_elements_and_changes_nothing) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(200, [](double x, double y, double) {
                                  return Row{2 * x, y, x};
                                }) + "2.5 0.5 1\n2.7 0.2 1\n9 9 9\n");
  const std::string start =
      "fem define mesh;c rectangle size 4,1 cells 4,1 shape hermite\n" + fit_field;
  const Outcome refused = workspace.pipe(start + "fem define fit;c\nfem fit\n" + statistics);
  BOOST_TEST(failed_with(refused, "The data do not determine the fit"));
  BOOST_TEST(mentions(refused.err, "together: 4 (has 0), 3 (has 2)\n"));
  BOOST_TEST(mentions(refused.err, "add smoothing"));
  BOOST_TEST(refused.number("max error") == 1);

  const Outcome smoothed =
      workspace.script(start + "fem define fit;c smoothing 0,1e-6\nfem fit\nfem list data error\n");
  BOOST_TEST(succeeded(smoothed));
  BOOST_TEST(smoothed.number("points fitted") == 202);
  BOOST_TEST(smoothed.number("unprojected") == 1);
  BOOST_TEST(mentions(smoothed.out, " Number of data points not projected =       1\n"));

  // However many there are, points along one line cannot give a slope across it.
  workspace.write("points.txt", scattered(500, [](double x, double, double) {
                    return Row{x, 0.3 + 0.2 * x, x};
                  }));
  BOOST_TEST(failed_with(workspace.script("fem define mesh;c rectangle size 1,1 cells 1,1\n" +
                                          fit_field + "fem define fit;c\nfem fit\n"),
                         "1 (has 500)"));
}

// The factors are by arc length, so a saved mesh is the fitted one only if they were updated.
BOOST_AUTO_TEST_CASE(iteration_settles_on_a_mesh_that_can_be_saved) {
  const Workspace workspace;
  IpNodes nodes;
  std::vector<IpElement> elements;
  for (int i = 0; i < 8; ++i) {
    nodes.push_back({{cos(i * pi / 4), -sin(i * pi / 4)}, {sin(i * pi / 4), cos(i * pi / 4)}});
    elements.push_back({{i + 1, (i + 1) % 8 + 1}});
  }
  write_mesh(workspace, {.count = 2}, {"5", 4, 6}, nodes, elements);
  workspace.write("points.txt", scattered(400, [](double s, double noise, double) {
                    const double scale = 1 + 0.02 * (noise - 0.5);
                    return Row{0.1 + 1.5 * scale * cos(2 * pi * s), scale * sin(2 * pi * s)};
                  }));
  const std::string start = std::string(read_mesh) + "fem import data;points\n";
  const Outcome outcome = workspace.script(
      start +
      "fem define fit;c geometry\nfem fit iterate 40\nfem list mesh\nfem define nodes;w;mesh\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.value("settled") == "yes");
  BOOST_TEST(outcome.numbers("rms").size() == outcome.number("iterations"));
  BOOST_TEST(outcome.number("iterations") > 2);
  BOOST_TEST(std::abs(outcome.number("length") - 7.93272) < 0.01);  // the ellipse's perimeter
  BOOST_TEST(outcome.number("rms") < 0.02 / std::sqrt(12) * 1.5);   // the noise at its largest
  const Outcome again = workspace.script(start + "fem define xi;c closest\n" + statistics);
  BOOST_TEST(std::abs(again.number("rms error") - outcome.number("rms")) < 1e-9);
}

BOOST_AUTO_TEST_CASE(ctrl_c_keeps_the_iterations_before_it) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(5000, on_unit_sphere));
  write_sphere(workspace, 4);
  Terminal terminal(workspace, {"--grow"});
  terminal.await_prompt();
  for (const std::string& line : split(read_mesh, '\n')) terminal.enter(line);
  terminal.enter("fem import data;points");
  terminal.enter("fem define fit;c geometry");
  terminal.type("fem fit iterate 10000 tolerance 0\n");
  for (int round = 0; round < 3; ++round) terminal.await("rms =");
  terminal.type("\x03");
  BOOST_TEST(mentions(terminal.await_prompt(), "The model keeps the fit of iteration"));
  const Outcome listing{.out = terminal.enter("fem list data statistics")};
  BOOST_TEST(listing.number("rms error") < 0.02);  // it was 0.1
}

BOOST_AUTO_TEST_CASE(each_step_names_the_one_that_must_come_first) {
  const Workspace workspace;
  workspace.write("points.txt", "0.5 0.5\n");
  const std::string mesh = "fem define mesh;c rectangle size 1,1 cells 1,1\n";
  const std::string data = mesh + "fem import data;points\n";
  for (const auto& [script, message] : std::vector<std::array<std::string, 2>>{
           {mesh + "fem define xi;c closest", "Define data first"},
           {data + "fem list data error", "Define xi first"},
           {data + "fem fit", "Define a fit first"},
           {data + "fem define fit;c\nfem fit", "Define xi first"},
           {data + "fem define fit;c\nfem update nodes fit", "first: fem fit"},
           {data + "fem define fit;d geometry", "fem update field from geometry"},
           {data + "fem define fit;c smoothing 1,2,3", "will not do for smoothing"},
           {data + "fem define xi;c\nfem define fit;c field\nfem fit", "needs value 1"},
           {data + "fem define fit;c field\nfem fit iterate 2", "not of the geometry"},
           {data + "fem define xi;c\nfem define fit;c\nfem refine\nfem fit", "Define a fit first"},
           {data + "fem cancel data\nfem list data", "Define data first"}}) {
    BOOST_TEST(failed_with(workspace.script(script), message));
  }
}

BOOST_AUTO_TEST_CASE(a_point_of_no_weight_does_not_count_and_lost_columns_are_named) {
  const Workspace workspace;
  const std::string sheet = "fem define mesh;c rectangle size 1,1 cells 1,1";
  const std::string steps =
      "\nfem import data;points\nfem define fit;c geometry\nfem fit iterate 3\n";
  workspace.write("points.csv", "x,y,z,w\n0,0,1,1\n1,0,1,1\n0,1,1,1\n1,1,1,1\n0.5,0.5,500,0\n");
  BOOST_TEST(workspace.script(sheet + " space 3" + steps).number("rms") < 1e-12);
  BOOST_TEST(mentions(workspace.script(sheet + steps).err, "The mesh has no z"));
  workspace.write("units.csv", "x,y,t,s\n0.5,0.5,7%,1\n0.5,0.6,8%,2\n");
  BOOST_TEST(failed_with(workspace.script(sheet + "\nfem import data;units field\n"), "\"t\""));
}

BOOST_AUTO_TEST_SUITE_END()
