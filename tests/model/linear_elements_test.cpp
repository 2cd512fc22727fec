// Patch tests and rates of convergence, for scalar and elastic problems on every element.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/ip_text.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

struct Element {
  std::string shape;
  int dimension;
  int degree;
};

const std::vector<Element> elements{
    {"line2", 1, 1}, {"line3", 1, 2}, {"hermite", 1, 3}, {"quad4", 2, 1}, {"quad9", 2, 2},
    {"tri3", 2, 1},  {"tri6", 2, 2},  {"hermite", 2, 3}, {"hex8", 3, 1},  {"hex27", 3, 2},
    {"tet4", 3, 1},  {"tet10", 3, 2}, {"hermite", 3, 3}, {"quad8", 2, 2}, {"hex20", 3, 2}};

std::string first(const Words& items, int count, std::string_view separator = ",") {
  std::string text = items[0];
  for (int i = 1; i < count; ++i) text += std::string(separator) + items[i];
  return text;
}

std::string unit_mesh(const Element& element, int cells) {
  const int dimension = element.dimension;
  return "set capacity grow\n" +
         mesh(fmt::format("{} size {} cells {} shape {}",
                          Words{"line", "rectangle", "box"}[dimension - 1],
                          first({"1", "1", "1"}, dimension),
                          first(Words(3, std::to_string(cells)), dimension), element.shape));
}

// The cells become curved and unequal, and the boundary stays where it is.
std::string distortion(int dimension) {
  const std::string bump = first({"x*(1-x)", "4*y*(1-y)", "4*z*(1-z)"}, dimension, "*");
  return "fem change nodes map " +
         first({fmt::format("\"x + 0.3*{}\"", bump), fmt::format("\"y - 0.2*{}*(1+x)\"", bump),
                fmt::format("\"z + 0.25*{}\"", bump)},
               dimension, " ") +
         "\n";
}

std::string elastic(int dimension) {
  return fmt::format(
      "fem define equation;c elasticity {}\nfem define material;c young 2.5 poisson_ratio 0.25\n",
      dimension == 2 ? "plane_strain" : "");
}

double rate_of(const Outcome& outcome) {
  const std::vector<double> errors = outcome.numbers("l2_error");
  BOOST_TEST_REQUIRE(errors.size() == 2U, outcome.err);
  return std::log2(errors[0] / errors[1]);
}

template <class Problem>
void check_rate(const Element& element, Problem problem) {
  const int coarse = element.dimension < 3 ? 16
                     : element.degree == 1 ? 8
                     : element.degree == 2 ? 4
                                           : 3;
  const double rate = rate_of(Workspace().script(unit_mesh(element, coarse) + problem +
                                                 unit_mesh(element, 2 * coarse) + problem));
  BOOST_TEST(std::abs(rate - (element.degree + 1)) < (element.dimension < 3 ? 0.1 : 0.35),
             element.shape << " in " << element.dimension << "-D converges at the rate " << rate);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(linear_elements_test)

// With lambda = mu = 1, a uniform strain has sigma_xx = trace + 2 eps_xx; a bar has E eps.
BOOST_AUTO_TEST_CASE(every_element_passes_the_elastic_patch_test) {
  for (const Element& element : elements) {
    BOOST_TEST_CONTEXT(element.shape << " in " << element.dimension << "-D") {
      const int dimension = element.dimension;
      const std::string field =
          first({"1 + 2*x + y - z", "3*x - y + 2*z", "x + y + 4*z"}, dimension);
      const Outcome outcome =
          Workspace().script(unit_mesh(element, 2) + distortion(dimension) + elastic(dimension) +
                             fmt::format("fem define initial;c fix \"{0}\" nodes boundary\nfem "
                                         "solve\nfem evaluate error \"{0}\"\n"
                                         "fem evaluate error {1} quantity stress_xx\n",
                                         field, std::array{5, 5, 9}[dimension - 1]));
      BOOST_TEST_REQUIRE(succeeded(outcome));
      for (const double error : outcome.numbers("max_error")) BOOST_TEST(error < 1e-9);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_element_passes_the_patch_test_with_flux_and_convection) {
  for (const Element& element : elements) {
    BOOST_TEST_CONTEXT(element.shape << " in " << element.dimension << "-D") {
      const Outcome outcome = Workspace().script(
          unit_mesh(element, 2) + distortion(element.dimension) +
          "fem define equation;c laplace\nfem define material;c conductivity 2\n"
          "fem define initial;c flux -6 faces xmin\n"
          "fem define initial;c convection 4 ambient 5.5 faces xmax\n"
          "fem solve\nfem evaluate error \"1 + 3*x\"\nfem evaluate error -6 quantity flux_x\n");
      BOOST_TEST_REQUIRE(succeeded(outcome));
      for (const double error : outcome.numbers("max_error")) BOOST_TEST(error < 1e-9);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_element_converges_at_its_rate_in_yukawas_equation) {
  for (const Element& element : elements) {
    const std::string exact = first({"cos(x)", "cos(y)", "cos(z)"}, element.dimension, "*");
    check_rate(
        element,
        fmt::format(
            "fem define equation;c yukawa\nfem define material;c wave_number 2 source \"{0}*{1}\"\n"
            "fem define initial;c fix \"{1}\" nodes boundary\nfem solve\nfem evaluate error "
            "\"{1}\"\n",
            4 + element.dimension, exact));
  }
}

// u is the gradient of the harmonic exp(x) sin(y), so Navier's equation holds with no body force.
BOOST_AUTO_TEST_CASE(every_element_converges_at_its_rate_in_elasticity) {
  for (const Element& element : elements) {
    const bool is_bar = element.dimension == 1;
    const std::string exact =
        is_bar ? "exp(x)" : first({"exp(x)*sin(y)", "exp(x)*cos(y)", "0"}, element.dimension);
    check_rate(element, elastic(element.dimension) +
                            (is_bar ? "fem define material;c body_force \"-2.5*exp(x)\"\n" : "") +
                            fmt::format("fem define initial;c fix \"{0}\" nodes boundary\nfem "
                                        "solve\nfem evaluate error \"{0}\"\n",
                                        exact));
  }
}

// A pressure of 3 on a unit face, a traction of (1, 2) on another, and a weight of 5.
BOOST_AUTO_TEST_CASE(reactions_balance_loads_on_every_element) {
  for (const Element& element : elements) {
    if (element.dimension == 1) continue;
    BOOST_TEST_CONTEXT(element.shape << " in " << element.dimension << "-D") {
      const int dimension = element.dimension;
      const Outcome outcome = Workspace().script(
          unit_mesh(element, 2) + distortion(dimension) + elastic(dimension) +
          fmt::format("fem define material;c body_force {}\nfem define initial;c fix 0 nodes xmin\n"
                      "fem define initial;c pressure 3 faces ymax\nfem define initial;c traction "
                      "{} faces xmax\n"
                      "fem solve\nfem evaluate reactions\n",
                      first({"0", "-5", "0"}, dimension), first({"1", "2", "0"}, dimension)));
      BOOST_TEST_REQUIRE(succeeded(outcome));
      BOOST_TEST(agree(
          {outcome.number("reaction_x"), outcome.number("reaction_y"), outcome.number("load_y")},
          {-1, 6, -6}, 1e-9));
    }
  }
}

// Lame's cylinder in plane strain, with radii 1 and 2, lambda = mu = 1 and a pressure of 1, has
// u = r / 12 + 2 / (3 r), and a hoop stress of 5/3 at the bore.
BOOST_AUTO_TEST_CASE(a_polar_mesh_gives_lames_solution) {
  constexpr int rings = 12;
  constexpr int sectors = 32;
  IpNodes nodes;
  std::vector<IpElement> cells;
  for (int ring = 0; ring <= 2 * rings; ++ring) {
    for (int sector = 0; sector <= 2 * sectors; ++sector) {
      nodes.push_back({{1 + 0.5 * ring / rings}, {45.0 * sector / sectors}});
      if (ring % 2 != 0 || sector % 2 != 0 || ring == 0 || sector == 0) continue;
      IpElement& cell = cells.emplace_back();
      for (int local = 0; local < 9; ++local)
        cell.nodes.push_back(1 + (ring - 2 + local / 3) * (2 * sectors + 1) + sector - 2 +
                             local % 3);
    }
  }
  const Workspace workspace;
  workspace.write("ring.ipcoor", ipcoor({.count = 2, .system = 2}));
  workspace.write("ring.ipbase", ipbase({{"22", 3}}));
  workspace.write("ring.ipnode", ipnode(nodes));
  workspace.write("ring.ipelem", ipelem(cells, nodes));
  const Outcome outcome = workspace.script(
      "set capacity grow\n" + geometry_files('r', "ring") + elastic(2) +
      "fem group nodes where \"y < 1e-9\" as low\nfem group nodes where \"x < 1e-9\" as left\n"
      "fem group faces where \"x^2 + y^2 < 1.0001\" as bore\n"
      "fem define initial;c fix 0 component y nodes low\nfem define initial;c fix 0 component x "
      "nodes left\n"
      "fem define initial;c pressure 1 faces bore\nfem solve\nfem evaluate solution at 1,0\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(std::abs(outcome.number("ux") - 0.75) < 1e-5);
  BOOST_TEST(std::abs(outcome.number("stress_yy") - 5.0 / 3) < 5e-3);
}

BOOST_AUTO_TEST_SUITE_END()
