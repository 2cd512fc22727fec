#include <boost/test/unit_test.hpp>
#include <cmath>

#include "physics/finite_elasticity/integrand.hpp"

using namespace femish;
using namespace femish::finite;

namespace {

struct Sample {
  Law law;
  std::vector<double> constants;
};

Law with_initial_stretches(Law law) {
  law.has_initial_stretches = true;
  return law;
}

// Every named law; and the variants that only files ask for, and special cases.
std::vector<Sample> samples() {
  const std::vector<double> axes = pole_zero_law().sample;
  std::vector<double> stretched = axes;
  stretched.insert(stretched.end(), {1.1, 0.95, 1.02});
  std::vector<double> sheared = axes;
  for (int i = 0; i < 6; ++i) sheared.insert(sheared.end(), {0.01 * (1 + i), 0.15 + 0.1 * i, 1.2});
  std::vector<Sample> all{{polynomial_law({2, 1, 0}), {9, 1, 0.5, 0.2, 0.3, 0.1}},
                          {polynomial_law({1, 1, 2}), {0, 1, 2, 3, -5, 1, 2, 3, 4, 1, 2, 3}},
                          {blatz_ko_law(), {2, 0.6, 0}},
                          {guccione_law_with_trace(), {2, 0.5, 8, 2, 4}},
                          {with_initial_stretches(pole_zero_law()), stretched},
                          {pole_zero_law_with_shears(), sheared}};
  for (const Law& law : named_laws()) {
    BOOST_TEST_REQUIRE(law.sample.size() == law.parameters.size() + (law.takes_field ? 1 : 0),
                       law.name << " needs a sample of its constants");
    all.push_back({law, law.sample});
  }
  return all;
}

// With a normal strain on each branch of the pole-zero law, and shears of both signs.
constexpr Symmetric<double> strain{0.21, 0.3, -0.12, 0.07, -0.11, 0.05};

Symmetric<double> stress_of(const Law& law, const std::vector<double>& constants) {
  return stress_response(law, {constants}, strain).stress;
}

void check_near(double found, double expected, double tolerance) {
  BOOST_TEST(std::abs(found - expected) <= tolerance * (1 + std::abs(expected)),
             found << " is not " << expected);
}

void check_tangent(const std::function<Integrand(const PointFields&)>& integrand) {
  const PointFields fields{0.9, 1.1, 0.1, -0.05, 0.7, 0.2, 0.95, 0.1, 0.4, -0.1, 0.15, 1.05, -0.8};
  constexpr double step = 1e-6;
  const Integrand exact = integrand(fields);
  for (int column = 0; column < 13; ++column) {
    PointFields above = fields;
    PointFields below = fields;
    above[column] += step;
    below[column] -= step;
    for (int row = 0; row < 13; ++row) {
      check_near(exact.tangent[row][column],
                 (integrand(above).flux[row] - integrand(below).flux[row]) / (2 * step), 1e-6);
    }
  }
}

constexpr Tensor to_xi{{{1, 0.05, 0}, {-0.1, 1.1, 0.02}, {0.03, 0, 0.9}}};

}  // namespace

BOOST_AUTO_TEST_SUITE(finite_tangent_test)

BOOST_AUTO_TEST_CASE(every_laws_tangent_matches_differences) {
  for (const Sample& sample : samples()) {
    BOOST_TEST_CONTEXT(sample.law.name) {
      check_tangent([&](const PointFields& fields) {
        return stress_integrand(fields, to_xi, 0.7, sample.law, {sample.constants, 0, 3, 1.45, 5},
                                true);
      });
    }
  }
}

BOOST_AUTO_TEST_CASE(curvilinear_and_follower_tangents_match_differences) {
  const std::vector<double> constants{1.5, 0.4};
  const Side side = sides_of(Basis::tensor_product(3, 1))[2];
  for (int kind = 1; kind <= 4; ++kind) {
    const CoordinateSystem system{.kind = static_cast<CoordinateSystem::Kind>(kind), .focus = 0.8};
    check_tangent([&](const PointFields& fields) {
      const Chart chart(system, fields);
      const Point position = system.to_cartesian({fields[0], fields[4], fields[8]});
      check_near(chart.cartesian()[8], position[2], 1e-14);
      return chart.pulled_back(
          stress_integrand(chart.cartesian(), to_xi, 0.7, mooney_rivlin_law(), {constants}, true));
    });
    check_tangent([&](const PointFields& fields) {
      const Chart chart(system, fields);
      return chart.pulled_back(pressure_integrand(chart.cartesian(), side, 2));
    });
  }
}

BOOST_AUTO_TEST_CASE(exponential_fibre_stresses_are_those_of_half_the_menus_energy) {
  const auto [ff, ss, nn, fs, fn, sn] = strain;
  const double scale =
      2 * std::exp(2 * 0.5 * (ff + ss + nn) + 8 * ff * ff + 3 * (ss * ss + nn * nn + 2 * sn * sn) +
                   8 * (fs * fs + fn * fn));
  const Symmetric<double> expected{0.5 + 8 * ff, 0.5 + 3 * ss, 0.5 + 3 * nn,
                                   4 * fs,       4 * fn,       3 * sn};
  const Symmetric<double> found = stress_of(guccione_law_with_trace(), {2, 0.5, 8, 3, 4});
  for (int i = 0; i < 6; ++i) check_near(found[i], scale * expected[i], 1e-13);
}

BOOST_AUTO_TEST_CASE(pole_zero_stresses_go_on_straight_at_both_ends) {
  const auto slope = [](double e, double k, double a, double b) {
    return k * e * (2 + b * e / (a - e)) / std::pow(a - e, b);
  };
  const auto shear = [&](double e, double a) {
    return slope(e, 1, 2 * a / std::sqrt(1 + 2 * a), 2);
  };
  const Symmetric<double> found =
      stress_of(pole_zero_law(), {0.3, 0.4, 1.5, 0.2, 0.25, 2, 0.1, 0.9, 0.7});
  const double stiffness =
      (slope(0.225 + 1e-7, 0.2, 0.25, 2) - slope(0.225 - 1e-7, 0.2, 0.25, 2)) / 2e-7;
  check_near(found[0], slope(0.21, 0.3, 0.4, 1.5), 1e-13);
  check_near(found[1], slope(0.225, 0.2, 0.25, 2) + stiffness * 0.075, 1e-8);
  check_near(found[2], 2 * 0.1 * -0.12 / std::pow(0.9, 0.7), 1e-13);
  check_near(found[4], -(shear(0.11, 0.4) + shear(0.11, 0.9)) / 2, 1e-13);
}

// S = 2 (W1 I + W2 (I1 I - C)) - q I
BOOST_AUTO_TEST_CASE(lung_stresses_follow_from_the_invariants) {
  const Tensor metric = in_full({1.42, 1.6, 0.76, 0.14, -0.22, 0.1});
  const double first = 1.42 + 1.6 + 0.76;
  const Tensor minors = cofactors(metric);
  const double second = minors[0][0] + minors[1][1] + minors[2][2];
  const double growth =
      2.5 * std::exp(0.4 / 4 * std::pow(first - 3, 2) - 0.6 / 4 * (second - 3 - 2 * (first - 3)));
  const double w1 = growth / 4 * (0.4 * (first - 3) + 0.6);
  const double w2 = growth * -0.6 / 8;
  const Symmetric<double> found = stress_of(lung_law(), {2.5, 0.4, -0.6, 0.2});
  check_near(found[0], 2 * (w1 + w2 * (first - 1.42)) - 0.2, 1e-13);
  check_near(found[3], -2 * w2 * 0.14, 1e-13);
}

BOOST_AUTO_TEST_SUITE_END()
