#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "formats/ex_samples.hpp"
#include "support/workspace.hpp"

namespace femish::testing {
namespace {

using Numbers = std::vector<double>;

class Picture {
 public:
  explicit Picture(const std::string& script, const std::string& sample = "") {
    const Workspace workspace;
    workspace.write("sample.exfile", sample);
    BOOST_TEST_REQUIRE(
        succeeded(workspace.script(script + "\nfem export vtk;picture", {"--grow"})));
    text_ = workspace.read("picture.vtu");
  }

  Numbers operator[](const std::string& name) const {
    const std::size_t tag = text_.find("Name=\"" + name + "\"");
    BOOST_TEST_REQUIRE(tag != std::string::npos, "no array " << name);
    const std::size_t start = text_.find('>', tag) + 1;
    return numbers_in(text_.substr(start, text_.find('<', start) - start));
  }

  /// One coordinate of each point of the cells, in their order.
  Numbers along_cells(std::size_t axis) const {
    const Numbers points = (*this)["Points"];
    Numbers coordinates;
    for (const double point : (*this)["connectivity"])
      coordinates.push_back(points.at(3 * static_cast<std::size_t>(point) + axis));
    return coordinates;
  }

 private:
  std::string text_;
};

void check_close(const Numbers& found, const Numbers& expected, double scale = 1) {
  BOOST_TEST_REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i)
    BOOST_CHECK_SMALL(found[i] - scale * expected[i], 1e-9);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(curved_vtk_test)

BOOST_AUTO_TEST_CASE(a_hermite_element_is_a_cubic_lagrange_cell) {
  const Picture picture("fem import mesh;sample", one_element(2, {cubic_roof()}));
  check_close(picture["types"], {70});
  const Numbers xi1{0, 3, 3, 0, 1, 2, 3, 3, 1, 2, 0, 0, 1, 2, 1, 2};
  const Numbers xi2{0, 0, 3, 3, 0, 0, 1, 2, 3, 3, 1, 2, 1, 1, 2, 2};
  Numbers y;
  for (std::size_t i = 0; i < xi1.size(); ++i)
    y.push_back(xi2[i] / 3 * (1 + std::pow(xi1[i] / 3, 3)));
  check_close(picture.along_cells(0), xi1, 1.0 / 3);
  check_close(picture.along_cells(1), y);
  check_close(picture["node_number"], {1, 2, 3, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
}

BOOST_AUTO_TEST_CASE(a_full_ring_is_round_and_its_fibres_spiral) {
  const std::string linear = "l.Lagrange*l.Lagrange";
  const Picture picture(
      "fem import mesh;sample",
      one_element(2,
                  {full_ring(),
                   {"fibres, anatomical, fibre", {{linear, {{0.5}, {0.5}, {0.5}, {0.5}}}}},
                   {"general, field, rectangular cartesian", {{linear, {{1}, {1}, {2}, {2}}}}}}));
  BOOST_TEST(picture["connectivity"].size() == 100U);
  const Numbers points = picture["Points"];
  Numbers radii;
  Numbers directions;
  for (std::size_t i = 0; i < points.size(); i += 3) {
    radii.push_back(std::hypot(points[i], points[i + 1]));
    const double heading = std::atan2(points[i + 1], points[i]) + std::numbers::pi / 2 + 0.5;
    directions.insert(directions.end(), {std::cos(heading), std::sin(heading), 0});
  }
  check_close(picture["field_1"], radii);
  check_close(picture["fibre_direction"], directions);
  check_close(picture["fibre_angle"], Numbers(radii.size(), 0.5));
}

BOOST_AUTO_TEST_CASE(curved_cells_share_points_and_carry_the_solution) {
  const Picture picture(
      "fem define mesh;c box size 2,1,1 cells 2,2,1 shape hermite\nfem define equation;c laplace\n"
      "fem define initial;c fix 0 nodes xmin\nfem define initial;c fix 2 nodes xmax\nfem solve");
  check_close(picture["types"], {72, 72, 72, 72});
  const Numbers points = picture["Points"];
  BOOST_TEST(points.size() == 3U * 7 * 7 * 4);
  Numbers x;
  for (std::size_t i = 0; i < points.size(); i += 3) x.push_back(points[i]);
  check_close(picture["u"], x);
}

BOOST_AUTO_TEST_CASE(a_quadratic_tetrahedron_has_its_middles_in_order) {
  const Picture picture("fem define mesh;c box size 1,2,3 cells 1,1,1 shape tet10");
  BOOST_TEST(picture["types"].at(0) == 24);
  BOOST_TEST(picture["node_number"].size() == 27U);
  for (const std::size_t axis : {0U, 1U, 2U}) {
    const Numbers at = picture.along_cells(axis);
    check_close(
        {at[4], at[5], at[6], at[7], at[8], at[9]},
        {at[0] + at[1], at[1] + at[2], at[2] + at[0], at[0] + at[3], at[1] + at[3], at[2] + at[3]},
        0.5);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish::testing
