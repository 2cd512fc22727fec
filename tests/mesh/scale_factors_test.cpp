#include "mesh/geometry/scale_factors.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

using namespace femish;
using std::numbers::pi;

namespace {

struct Station {
  Coordinates at;
  Coordinates slope;
};

// A chain of cubic Hermite lines in two coordinates.
Mesh chain(const std::vector<Station>& stations, Scaling scaling) {
  Mesh mesh;
  mesh.bases = {Basis::cubic_hermite(1, scaling)};
  for (const Station& station : stations) {
    mesh.nodes.add_number(mesh.nodes.size() + 1);
    for (const int axis : {0, 1}) {
      mesh.nodes.coordinates[axis].slot_count = 2;
      const std::span<double> slots = mesh.nodes.coordinates[axis].add_node(1);
      slots[0] = station.at[axis];
      slots[1] = station.slope[axis];
    }
  }
  ElementRecord record;
  record.coordinates[0].basis = 0;
  for (Index node = 1; node < mesh.nodes.size(); ++node) {
    record.number = node;
    record.nodes = {{node - 1, node}};
    mesh.elements.push_back(record);
  }
  return mesh;
}

Mesh lengths_2_and_4(Scaling scaling) {
  return chain({{{0}, {1}}, {{2}, {1}}, {{6}, {1}}}, scaling);
}

// The factors of the slopes, element by element.
void check(Mesh mesh, const std::vector<double>& expected, double tolerance = 1e-13) {
  update_scale_factors(mesh);
  for (Index i = 0; i < size_of(expected); ++i) {
    const std::span<const double> factors = mesh.elements.scale_factors_for(0, i / 2);
    BOOST_TEST(std::abs((factors.empty() ? 1 : factors[1 + 2 * (i % 2)]) - expected[i]) <
               tolerance);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(scale_factors_test)

BOOST_AUTO_TEST_CASE(each_option_on_straight_lines) {
  check(lengths_2_and_4(Scaling::unit), {1, 1, 1, 1});
  check(lengths_2_and_4(Scaling::by_element), {1, 1, 1, 1});
  check(lengths_2_and_4(Scaling::arc_length), {2, 2, 4, 4});
  check(lengths_2_and_4(Scaling::arithmetic_mean), {2, 3, 3, 4});
  check(lengths_2_and_4(Scaling::harmonic_mean), {2, 8.0 / 3, 8.0 / 3, 4});
}

BOOST_AUTO_TEST_CASE(arc_length_of_a_curve_is_that_of_the_circle_it_follows) {
  constexpr double angle = 0.02;
  const Mesh arc =
      chain({{{50, 0}, {0, 1}},
             {{50 * std::cos(angle), 50 * std::sin(angle)}, {-std::sin(angle), std::cos(angle)}}},
            Scaling::arc_length);
  check(arc, {1, 1}, 1e-9);  // a cubic misses the length by angle^4 / 720
}

BOOST_AUTO_TEST_CASE(polar_lines_wrap_round) {
  const auto polar = [](Scaling scaling, double theta_slope) {
    Mesh mesh = chain({{{3, 1.5 * pi}, {0, theta_slope}}, {{3, 0}, {0, theta_slope}}}, scaling);
    mesh.regions.front().kind = CoordinateSystem::Kind::cylindrical;
    return mesh;
  };
  check(polar(Scaling::angle, 1), {pi / 2, pi / 2});
  check(polar(Scaling::arc_length, 1.0 / 3), {1.5 * pi, 1.5 * pi});
}

BOOST_AUTO_TEST_CASE(a_mapped_line_is_its_source_reversed) {
  Mesh mesh = lengths_2_and_4(Scaling::arithmetic_mean);
  mesh.mapped_lines[1] = 0;
  check(mesh, {2, 3, -3, -2});
}

BOOST_AUTO_TEST_SUITE_END()
