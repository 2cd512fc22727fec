#include <fmt/core.h>

#include <array>
#include <boost/test/unit_test.hpp>

#include "support/ip_text.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

using Triple = std::array<double, 3>;

std::vector<double> array_in(const std::string& grid, const std::string& name) {
  const std::size_t start = grid.find('\n', grid.find(fmt::format("Name=\"{}\"", name)));
  return numbers_in(grid.substr(start, grid.find('<', start) - start));
}

// From VTK's cell classes: the corners that lie, seen from the first, along right-handed axes.
std::vector<int> axes_of(int type) {
  if (type == 5 || type == 22) return {1, 2};
  if (type == 9 || type == 28 || type == 70) return {1, 3};
  if (type == 10 || type == 24) return {1, 2, 3};
  if (type == 13 || type == 32) return {2, 1, 3};
  return {1, 3, 4};
}

// Each cell's points, less its first.
std::vector<std::vector<Triple>> cells_in(const std::string& grid) {
  const std::vector<double> points = array_in(grid, "Points");
  const std::vector<double> connectivity = array_in(grid, "connectivity");
  std::vector<std::vector<Triple>> cells;
  std::size_t place = 0;
  for (const double end : array_in(grid, "offsets")) {
    const auto first = 3 * static_cast<std::size_t>(connectivity[place]);
    for (cells.emplace_back(); place < static_cast<std::size_t>(end); ++place) {
      const auto point = 3 * static_cast<std::size_t>(connectivity[place]);
      Triple& relative = cells.back().emplace_back();
      for (int i = 0; i < 3; ++i) relative[i] = points[point + i] - points[first + i];
    }
  }
  return cells;
}

// The sum over the cells of the signed box on those axes.
double total_box(const std::string& grid) {
  const std::vector<int> axes = axes_of(static_cast<int>(array_in(grid, "types").front()));
  double total = 0;
  for (const std::vector<Triple>& cell : cells_in(grid)) {
    const Triple a = cell[axes[0]];
    const Triple b = cell[axes[1]];
    const Triple c = axes.size() == 3 ? cell[axes[2]] : Triple{0, 0, 1};
    for (int i = 0; i < 3; ++i)
      total += c[i] * (a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
  }
  return total;
}

// One prism, whose nodes are listed in Gmsh's order.
std::string prism(int type, const Words& positions) {
  std::string nodes;
  std::string tags;
  for (std::size_t i = 0; i < positions.size(); ++i) {
    nodes += fmt::format("{} {} {} {}\n", i + 1, positions[i][0], positions[i][1], positions[i][2]);
    tags += fmt::format(" {}", i + 1);
  }
  return fmt::format(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n{}$EndNodes\n"
      "$Elements\n1\n1 {} 0{}\n$EndElements\n",
      positions.size(), nodes, type, tags);
}

const std::string both_ways =
    "fem export vtk;right\nfem change nodes reflect in 1\nfem export vtk;left\n";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(vtk_handedness_test, Workspace, *boost::unit_test::tolerance(1e-12))

BOOST_AUTO_TEST_CASE(every_shape_is_positive_before_and_after_a_reflection) {
  const std::string rectangle = "rectangle size 2,3 cells 2,1 shape ";
  const std::string box = "box size 1,2,3 cells 2,1,1 shape ";
  const std::map<std::string, double> boxes{{rectangle + "quad4", 6},   {rectangle + "quad9", 6},
                                            {rectangle + "hermite", 6}, {rectangle + "tri3", 12},
                                            {rectangle + "tri6", 12},   {box + "hex8", 6},
                                            {box + "hex27", 6},         {box + "hermite", 6},
                                            {box + "tet4", 36},         {box + "tet10", 36}};
  for (const auto& [options, expected] : boxes) {
    BOOST_TEST_CONTEXT(options) {
      BOOST_TEST_REQUIRE(succeeded(script(mesh(options) + both_ways, {"--grow"})));
      BOOST_TEST(total_box(read("right.vtu")) == expected);
      BOOST_TEST(total_box(read("left.vtu")) == expected);
    }
  }
}

// Reflected in the plane x = y, a square or cube fills the same place, and so gives the same cell.
BOOST_AUTO_TEST_CASE(the_points_between_corners_turn_with_them) {
  for (const std::string options :
       {"rectangle size 1,1 cells 1,1 shape quad9", "rectangle size 1,1 cells 1,1 shape hermite",
        "box size 1,1,1 cells 1,1,1 shape hex27", "box size 1,1,1 cells 1,1,1 shape hermite"}) {
    BOOST_TEST_REQUIRE(succeeded(script(mesh(options) + R"(
fem export vtk;right
fem change nodes tmatrix matrix 0,1,0,0,1,0,0,0,0,0,1,0
fem export vtk;left
)",
                                        {"--grow"})));
    const std::vector<Triple> right = cells_in(read("right.vtu")).front();
    const std::vector<Triple> left = cells_in(read("left.vtu")).front();
    for (std::size_t point = 0; point < right.size(); ++point) {
      for (int i = 0; i < 3; ++i) BOOST_TEST(1 + left[point][i] == 1 + right[point][i], options);
    }
  }
}

BOOST_AUTO_TEST_CASE(prisms_of_both_orders_face_outwards) {
  const Words positions =
      split("000 200 020 002 202 022 100 010 001 110 201 021 102 012 112 101 011 111", ' ');
  write("m.msh", prism(6, {positions.begin(), positions.begin() + 6}));
  BOOST_TEST_REQUIRE(succeeded(script("fem import mesh;m\n" + both_ways)));
  BOOST_TEST(total_box(read("right.vtu")) == 8);
  BOOST_TEST(total_box(read("left.vtu")) == 8);

  // From vtkBiQuadraticQuadraticWedge: the corners between which each further point lies.
  const Words between = split("01 12 20 34 45 53 03 14 25 04 15 23", ' ');
  write("m.msh", prism(13, positions));
  BOOST_TEST_REQUIRE(succeeded(script("fem import mesh;m\n" + both_ways, {"--grow"})));
  for (const std::string name : {"right.vtu", "left.vtu"}) {
    BOOST_TEST(total_box(read(name)) == 8);
    const std::vector<Triple> cell = cells_in(read(name)).front();
    for (std::size_t point = 0; point < between.size(); ++point) {
      const Triple start = cell[between[point][0] - '0'];
      const Triple end = cell[between[point][1] - '0'];
      for (int i = 0; i < 3; ++i) BOOST_TEST(2 * cell[6 + point][i] == start[i] + end[i]);
    }
  }
}

BOOST_AUTO_TEST_CASE(each_element_is_judged_by_itself) {
  const IpNodes nodes{{{0}, {0}}, {{1}, {0}}, {{3}, {0}}, {{0}, {1}}, {{1}, {1}}, {{3}, {1}}};
  write("m.ipbase", ipbase({{"11", 2}}));
  write("m.ipnode", ipnode(nodes));
  write("m.ipelem", ipelem({{{1, 2, 4, 5}}, {{3, 2, 6, 5}}}, nodes));
  BOOST_TEST_REQUIRE(
      succeeded(script("fem define $_;r;m for qw(bases nodes elements)\nfem export vtk;m\n")));
  BOOST_TEST(total_box(read("m.vtu")) == 3);
}

BOOST_AUTO_TEST_SUITE_END()
