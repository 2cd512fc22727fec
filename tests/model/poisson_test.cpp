#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

/// The unit line, square or cube, with `cells` in each direction.
std::string unit_domain(int dimension, int cells, const std::string& shape) {
  const char* const options = dimension == 1   ? "line size 1 cells {0} shape {1}"
                              : dimension == 2 ? "rectangle size 1,1 cells {0},{0} shape {1}"
                                               : "box size 1,1,1 cells {0},{0},{0} shape {1}";
  return mesh(fmt::format(fmt::runtime(options), cells, shape));
}

struct Discretisation {
  int dimension;
  std::string shape;
  /// Of the error at the nodes. On a uniform mesh, quadratic elements gain one order there.
  int order;
  std::string variant;
};

const std::vector<Discretisation> discretisations{{1, "line2", 2},
                                                  {1, "line3", 4},
                                                  {2, "quad4", 2},
                                                  {2, "quad9", 4},
                                                  {2, "tri3", 2},
                                                  {2, "tri6", 4},
                                                  {3, "hex8", 2},
                                                  {3, "hex27", 4},
                                                  {1, "line2", 2, "five_point"},
                                                  {2, "quad4", 2, "five_point"},
                                                  {3, "hex8", 2, "five_point"}};

struct PoissonWorkspace : Workspace {
  Outcome grown(const std::string& text) const { return script(text, {"--grow"}); }

  /// Solves, and compares with `exact(x, y, z)` at every node.
  template <class Exact>
  double largest_error(const std::string& problem, Exact exact) const {
    BOOST_TEST_REQUIRE(
        succeeded(grown(problem + "fem solve\nfem export matrix;u YP\nfem define nodes;w;u\n")));
    const Vector solution = market_vector(read("u.mtx"));
    DenseMatrix positions = node_positions(read("u.ipnode"));
    BOOST_TEST_REQUIRE(positions.size() == solution.size());
    double error = 0;
    for (std::size_t node = 0; node < solution.size(); ++node) {
      Vector& place = positions[node];
      place.resize(3);
      error = std::max(error, std::abs(solution[node] - exact(place[0], place[1], place[2])));
    }
    return error;
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(poisson_test, PoissonWorkspace)

// The values are FEniCSx's. Those on undistorted meshes agree with a sine series.
BOOST_AUTO_TEST_CASE(peak_values_match_an_independent_solver) {
  const std::string distort_square =
      "$d = '0.05*sin(2*pi*x)*sin(2*pi*y)'\nfem change nodes map \"x+$d\" \"y+$d\"\n";
  const std::string distort_cube =
      "$d = '0.05*sin(2*pi*x)*sin(2*pi*y)*sin(2*pi*z)'\n"
      "fem change nodes map \"x+$d\" \"y+$d\" \"z+$d\"\n";
  const std::string solve = unit_source + solve_and_list;
  for (const auto& [domain, peak] : std::map<std::string, double>{
           {unit_domain(2, 10, "quad4"), square_10_peak},
           {unit_domain(2, 100, "quad4"), 7.367715907e-02},
           {unit_domain(2, 10, "quad4") + distort_square, 7.420064984e-02},
           {unit_domain(3, 8, "hex8"), 5.760040263e-02},
           {unit_domain(3, 20, "hex8"), 5.642818163e-02},
           {unit_domain(3, 20, "hex8") + distort_cube, 5.641838960e-02},
       }) {
    BOOST_TEST(agree({grown(domain + solve).number("max u")}, {peak}, 1e-8));
  }
}

// u = sin(1 + 2x + y + z) and k = 1 + x, where any missing coordinate is 0.
BOOST_AUTO_TEST_CASE(a_manufactured_solution_converges_at_the_theoretical_rate) {
  for (const Discretisation& method : discretisations) {
    const auto error_with = [&](int cells) {
      return largest_error(
          unit_domain(method.dimension, cells, method.shape) +
              fmt::format("fem define equation;c poisson {0}\n"
                          "fem define material;c conductivity \"1+x\" "
                          "source \"{1}*(1+x)*sin({2}) - 2*cos({2})\"\n"
                          "fem define initial;c fix \"sin({2})\" nodes boundary\n",
                          method.variant, 3 + method.dimension, "1+2*x+y+z"),
          [](double x, double y, double z) { return std::sin(1 + 2 * x + y + z); });
    };
    const int cells = method.dimension < 3 ? 16 : 20 / method.order;
    const double rate = std::log2(error_with(cells) / error_with(2 * cells));
    BOOST_TEST(std::abs(rate - method.order) < 0.2,
               method.shape << ' ' << method.variant << " converges at " << rate);
  }
}

BOOST_AUTO_TEST_CASE(a_flux_gives_the_exact_linear_solution) {
  for (const auto& [dimension, shape, order, variant] : discretisations) {
    const double error = largest_error(
        unit_domain(dimension, 3, shape) + fmt::format("fem define equation;c laplace {}\n"
                                                       "fem define material;c conductivity 2\n"
                                                       "fem define initial;c fix 1 nodes xmin\n"
                                                       "fem define initial;c flux 6 faces xmax\n",
                                                       variant),
        [](double x, double /*y*/, double /*z*/) { return 1 + 3 * x; });
    BOOST_TEST(error < 1e-12, shape << ' ' << variant << " is out by " << error);
  }
}

BOOST_AUTO_TEST_CASE(materials_in_series_add_their_resistances) {
  const Outcome outcome = script(mesh("line size 2 cells 4") + R"(
fem define equation;c laplace
fem define material;c conductivity 4 elements 3..4
fem define initial;c fix 0 nodes xmin
fem define initial;c flux 1 faces xmax
)" + solve_and_list);
  BOOST_TEST(agree({outcome.number("max u")}, {1.25}, 1e-11));
}

BOOST_AUTO_TEST_CASE(the_next_solve_takes_up_a_change) {
  const Outcome outcome =
      script(unit_domain(1, 2, "line2") + unit_source + solve_and_list +
             "fem define material;c source 2\n" + solve_and_list +
             "fem change nodes map \"2*x\"\n" + solve_and_list +
             "fem cancel initial\nfem define initial;c fix 0 nodes xmin\n" + solve_and_list);
  BOOST_TEST(agree(outcome.numbers("max u"), {0.125, 0.25, 1, 4}, 1e-11));
}

BOOST_AUTO_TEST_CASE(a_problem_that_is_not_held_is_an_error) {
  for (const std::string method : {"direct", "profile", "cg"}) {
    const std::string problem = mesh("rectangle size 1,1 cells 3,2 hole 2,2,1,2") +
                                "fem define equation;c poisson\nfem assemble\n"
                                "fem define solve;c method " +
                                method + "\n";
    BOOST_TEST(failed_with(script(problem + "fem solve\n"), "Nothing is fixed"));
    const Outcome loose = script(problem + "fem define initial;c fix 0 nodes xmin\nfem solve\n");
    BOOST_TEST(failed_with(loose, "loose piece"));
    BOOST_TEST(mentions(loose.err, "6 nodes, among them node 3"));
  }
}

BOOST_AUTO_TEST_CASE(extreme_coefficients_and_fully_fixed_problems_are_solved) {
  for (const std::string options :
       {"method direct", "method profile", "format slab", "storage stripes tolerance 1e-12"}) {
    BOOST_TEST_CONTEXT(options) {
      const std::string problem = fmt::format("{}{}fem define solve;c {}\n",
                                              unit_domain(2, 10, "quad4"), unit_source, options);
      for (const double scale : {1e-12, 1e12}) {
        const Outcome outcome = script(fmt::format("{}fem define material;c conductivity {}\n{}",
                                                   problem, scale, solve_and_list));
        BOOST_TEST(succeeded(outcome));
        BOOST_TEST(agree({outcome.number("max u")}, {square_10_peak / scale}, 1e-9));
      }
      BOOST_TEST(largest_error(problem + "fem define initial;c fix \"x-y\" nodes 1..121\n",
                               [](double x, double y, double /*z*/) { return x - y; }) == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(bad_meshes_and_values_are_errors) {
  const std::string problem = unit_domain(2, 2, "quad4") + unit_source;
  for (const auto& [lines, complaint] : std::map<std::string, std::string>{
           {"fem define material;c conductivity 0", "must be positive"},
           {"fem define material;c conductivity \"x-0.5\"\nfem solve", "must be positive"},
           {"fem define initial;c fix \"1/x\" nodes xmin", "not finite"},
           {"fem define initial;c fix \"1+\" nodes xmin", "not a number or an expression"},
           {"fem change nodes map \"x*(1-1.5*x)\" y\nfem solve", "inverted"},
           {"fem list solution", "no solution yet"},
           {mesh("rectangle size 1,1 cells 0,2"), "cells takes 2 positive numbers"},
           {mesh("rectangle size 1,1 cells 2,2 shape hex8"), "not 2-D"},
           {mesh("rectangle size 1,1 cells 2,2 hole 1,3,1,1"), "not a range of cells"},
           {mesh("rectangle size 1,1 cells 2,2 hole 1,2,1,2"), "leave no cells"},
       }) {
    BOOST_TEST(failed_with(script(problem + lines), complaint));
  }
}

BOOST_AUTO_TEST_CASE(a_box_has_its_counts_and_volume) {
  const Outcome outcome = script(mesh("box size 1,2,3 cells 2,3,4") + "fem list mesh\n");
  BOOST_TEST(outcome.number("nodes") == 3 * 4 * 5);
  BOOST_TEST(outcome.number("elements") == 2 * 3 * 4);
  BOOST_TEST(outcome.number("lines") == 2 * 4 * 5 + 3 * 3 * 5 + 3 * 4 * 4);
  BOOST_TEST(outcome.number("faces") == 3 * 3 * 4 + 2 * 4 * 4 + 2 * 3 * 5);
  BOOST_TEST(outcome.number("volume") == 6);
}

BOOST_AUTO_TEST_CASE(the_number_of_threads_does_not_change_the_answer) {
  for (const std::string options :
       {"method direct", "method profile", "storage stripes tolerance 1e-12"}) {
    const std::string text =
        fmt::format("{}{}fem define solve;c {}\nfem solve\nfem export matrix;u YP\n",
                    unit_domain(2, 150, "quad4"), unit_source, options);
    DenseMatrix solutions;
    for (const char* threads : {"1", "2"}) {
      BOOST_TEST_REQUIRE(script(text, {"--grow", "--threads", threads}).status == 0);
      solutions.push_back(market_vector(read("u.mtx")));
    }
    BOOST_TEST(agree(solutions[1], solutions[0], 1e-11));
  }
}

BOOST_AUTO_TEST_SUITE_END()
