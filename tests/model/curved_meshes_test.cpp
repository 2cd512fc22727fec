#include <fmt/core.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "support/ip_text.hpp"
#include "support/problems.hpp"

using namespace femish::testing;
using std::numbers::pi;

namespace {

struct CurvedMesh {
  IpCoordinates coordinates;
  IpBasis basis;
  IpNodes nodes;
  std::vector<IpElement> elements;
  int derivative_count = 0;
  double focus = 0;

  Outcome run(const std::string& commands) const {
    const Workspace workspace;
    workspace.write("m.ipcoor", ipcoor(coordinates));
    workspace.write("m.ipbase", ipbase({basis}));
    workspace.write("m.ipnode", ipnode(nodes, derivative_count, focus));
    workspace.write("m.ipelem", ipelem(elements, nodes));
    Outcome outcome = workspace.script(geometry_files('r', "m") + commands, {"--grow"});
    BOOST_TEST(succeeded(outcome));
    return outcome;
  }
};

bool close(double found, double exact, double tolerance = 1e-11) {
  return std::abs(found - exact) <= tolerance * std::abs(exact);
}

// A ring of trilinear elements between r = 1 and 2, 3 high, whose nodes start at 100 degrees.
CurvedMesh ring(int around, int layers = 1) {
  CurvedMesh mesh{{.system = 2}, {"111"}};
  for (int k = 0; k <= layers; ++k) {
    for (const double z : {0, 3}) {
      for (int i = 0; i < around; ++i)
        mesh.nodes.push_back(
            {{1 + 1.0 * k / layers}, {std::fmod(100 + 360.0 * i / around, 360)}, {z}});
    }
  }
  for (int k = 0; k < layers; ++k) {
    for (int i = 0; i < around; ++i) {
      mesh.elements.emplace_back();
      for (int row = 2 * k; row < 2 * k + 4; ++row) {
        for (const int step : {i, (i + 1) % around})
          mesh.elements.back().nodes.push_back(1 + row * around + step);
      }
    }
  }
  return mesh;
}

// Four elements round an apex that has a theta for each meridian, down to mu = 120 degrees.
CurvedMesh prolate_cup(int radial_interpolation) {
  CurvedMesh mesh{.coordinates = {.system = 4, .radial_interpolation = radial_interpolation},
                  .basis = {"111", 12},
                  .focus = 35};
  const std::vector<double> meridians{0, 270, 180, 90};
  for (const double lambda : {0.4, 0.7}) {
    mesh.nodes.push_back({{lambda}, {0}, meridians});
    for (const double theta : meridians) mesh.nodes.push_back({{lambda}, {120}, {theta}});
  }
  for (int i = 0; i < 4; ++i) {
    const int next = (i + 1) % 4;
    mesh.elements.push_back({{1, 1, 2 + i, 2 + next, 6, 6, 7 + i, 7 + next},
                             {1 + i, 1 + next, 1, 1, 1 + i, 1 + next, 1, 1}});
  }
  return mesh;
}

// The square with corners (+-1, 0) and (0, +-1), as four bicubic triangles that meet at its centre.
// Each corner has a version for the edge on either side, and the centre one for each spoke.
CurvedMesh collapsed_diamond() {
  CurvedMesh mesh{.coordinates = {.count = 2},
                  .basis = {"55"},
                  .nodes = IpNodes(5, {{}, {}}),
                  .derivative_count = 3};
  const auto corner = [](int i, int axis) { return std::round(std::cos(pi / 2 * (i - axis))); };
  for (int i = 0; i < 4; ++i) {
    const int next = (i + 1) % 4;
    IpElement element{{5, 5, 1 + i, 1 + next}};
    for (int local = 0; local < 4; ++local) {
      for (const int axis : {0, 1}) {
        const double spoke = corner(local % 2 == 0 ? i : next, axis);
        const double edge = corner(next, axis) - corner(i, axis);
        const double radius = local < 2 ? 0 : 1;
        std::vector<double>& slots = mesh.nodes[element.nodes[local] - 1][axis];
        slots.insert(slots.end(), {radius * spoke, radius * edge, spoke, edge});
      }
      element.versions.push_back(
          static_cast<int>(mesh.nodes[element.nodes[local] - 1][0].size() / 4));
    }
    mesh.elements.push_back(element);
  }
  mesh.nodes.push_back({{9, 0, 0, 0}, {9, 0, 0, 0}});  // shows the size of one version
  return mesh;
}

// The cubic Hermite interpolant of a solution vector on the unit square or cube, whose nodes run x
// fastest and hold a value, then xi derivatives that count in binary.
double interpolate(const Vector& dofs, int dimension, int cells, const std::array<double, 3>& at) {
  double sum = 0;
  for (int term = 0; term < 1 << 2 * dimension; ++term) {
    const int slot = term >> dimension;
    double weight = 1;
    int node = 0;
    for (int i = dimension - 1; i >= 0; --i) {
      const int cell = static_cast<int>(at[i] * cells);
      const int end = term >> i & 1;
      const double t = std::abs(at[i] * cells - cell - end);
      weight *= (1 - t) * (1 - t) * ((slot >> i & 1) == 0 ? 1 + 2 * t : end == 0 ? t : -t);
      node = node * (cells + 1) + cell + end;
    }
    sum += weight * dofs[(node << dimension) + slot];
  }
  return sum;
}

// The root mean square error, at the middles of five parts of each cell in each direction.
double hermite_error(int dimension, int cells) {
  const std::string exact = dimension == 2 ? "exp(x)*sin(2*y)" : "exp(x)*sin(2*y)*cos(z)";
  const Workspace workspace;
  const Outcome outcome = workspace.script(
      mesh(dimension == 2 ? fmt::format("rectangle size 1,1 cells {0},{0} shape hermite", cells)
                          : fmt::format("box size 1,1,1 cells {0},{0},{0} shape hermite", cells)) +
          fmt::format("fem define equation;c poisson\nfem define material;c source \"{1}*{0}\"\n"
                      "fem define initial;c fix \"{0}\" nodes boundary\nfem solve\nfem export "
                      "matrix;u YP\n",
                      exact, dimension + 1),
      {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  const Vector dofs = market_vector(workspace.read("u.mtx"));
  const int parts = 5 * cells;
  const int count = parts * parts * (dimension == 2 ? 1 : parts);
  double sum = 0;
  for (int sample = 0; sample < count; ++sample) {
    const auto along = [&](int stride) { return (sample / stride % parts + 0.5) / parts; };
    const std::array at{along(1), along(parts), dimension == 2 ? 0 : along(parts * parts)};
    sum += std::pow(interpolate(dofs, dimension, cells, at) -
                        std::exp(at[0]) * std::sin(2 * at[1]) * std::cos(at[2]),
                    2);
  }
  return std::sqrt(sum / count);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(curved_meshes_test)

BOOST_AUTO_TEST_CASE(theta_wraps_round_a_ring_of_any_number_of_elements) {
  for (const int around : {1, 2, 5}) {
    const Outcome outcome = ring(around).run("fem list mesh\n");
    BOOST_TEST(close(outcome.number("volume"), 9 * pi));
    BOOST_TEST(outcome.number("lines") == 8 * around);
    BOOST_TEST(outcome.number("faces") == 5 * around);
  }
}

BOOST_AUTO_TEST_CASE(a_prolate_shell_has_its_exact_volume_however_lambda_is_interpolated) {
  const auto within = [](double lambda) {  // the integral of a^3 (sinh^2 l + sin^2 m) sinh l sin m
    const double c = std::cosh(lambda);
    const double m = std::cos(2 * pi / 3);
    return 2 * pi * std::pow(35, 3) * (c * c * c * (1 - m) - c * (1 - m * m * m)) / 3;
  };
  for (const int interpolation : {1, 2, 3}) {
    BOOST_TEST(close(prolate_cup(interpolation).run("fem list mesh\n").number("volume"),
                     within(0.7) - within(0.4), 1e-10));
  }
}

BOOST_AUTO_TEST_CASE(a_spherical_shell_runs_from_pole_to_pole) {
  CurvedMesh shell{{.system = 3, .radial_interpolation = 2}, {"111", 12}};
  for (const double r : {1, 2}) {
    for (const double phi : {-90, 0, 90}) shell.nodes.push_back({{r}, {0}, {phi}});
  }
  shell.elements = {{{1, 1, 2, 2, 4, 4, 5, 5}}, {{2, 2, 3, 3, 5, 5, 6, 6}}};
  BOOST_TEST(close(shell.run("fem list mesh\n").number("volume"), 28 * pi / 3));
}

BOOST_AUTO_TEST_CASE(symmetry_sweeps_volumes_and_equations) {
  const IpNodes corners{{{1}, {3}}, {{2}, {3}}, {{1}, {5}}, {{2}, {5}}};
  for (const auto& [symmetry, volume] : {std::pair{2, 16 * pi}, {3, 6 * pi}}) {
    const CurvedMesh section{{.count = 2, .symmetry = symmetry}, {"11"}, corners, {{{1, 2, 3, 4}}}};
    BOOST_TEST(close(section.run("fem list mesh\n").number("volume"), volume));
  }
  // In a unit ball with a unit source, u = (1 - r^2) / 6.
  const CurvedMesh radius{
      {.count = 1, .symmetry = 4}, {"2"}, {{{0}}, {{0.5}}, {{1}}}, {{{1, 2, 3}}}};
  const Outcome outcome = radius.run(
      "fem define equation;c poisson\nfem define material;c source 1\n"
      "fem define initial;c fix 0 nodes 3\nfem list mesh\n" +
      solve_and_list);
  BOOST_TEST(close(outcome.number("volume"), 4 * pi / 3));
  BOOST_TEST(close(outcome.number("max u"), 1.0 / 6));
}

// A flux of 1 into the inner wall gives u = ln(2 / r).
BOOST_AUTO_TEST_CASE(a_pipe_wall_converges_to_the_logarithm) {
  const auto error = [](int layers) {
    const Outcome outcome = ring(1, layers).run(
        fmt::format("fem define equation;c laplace\nfem define initial;c fix 0 nodes {},{}\n"
                    "fem define initial;c flux \"(x^2 + y^2 < 1.0001) * (z > 0.001) * (z < "
                    "2.999)\" faces boundary\n{}",
                    2 * layers + 1, 2 * layers + 2, solve_and_list));
    return std::abs(outcome.number("max u") - std::log(2));
  };
  BOOST_TEST(error(16) < 2e-4);
  BOOST_TEST(std::abs(std::log2(error(8) / error(16)) - 2) < 0.05);
}

BOOST_AUTO_TEST_CASE(cubic_hermite_converges_at_fourth_order) {
  BOOST_TEST(std::log2(hermite_error(2, 8) / hermite_error(2, 16)) > 3.8);
  BOOST_TEST(std::log2(hermite_error(3, 3) / hermite_error(3, 6)) > 3.6);
  BOOST_TEST(hermite_error(2, 16) < 1e-6);
}

// u = 3 - x^2 - y^2 + x y is in the elements' space, and peaks at the apex.
BOOST_AUTO_TEST_CASE(versions_and_collapsed_edges_keep_the_solution_continuous) {
  const Outcome outcome = collapsed_diamond().run(
      "fem define nodes;w;used nodes 1..5\nfem define nodes;r;used\nfem list mesh\n"
      "fem define equation;c poisson\nfem define material;c source 4\n"
      "fem define initial;c fix \"3 - x^2 - y^2 + x*y\" nodes boundary\nfem renumber rcm\n" +
      solve_and_list);
  BOOST_TEST(close(outcome.number("area"), 2));
  BOOST_TEST(close(outcome.number("max u"), 3, 1e-10));
}

BOOST_AUTO_TEST_SUITE_END()
