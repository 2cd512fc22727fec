#include <boost/test/unit_test.hpp>
#include <cmath>

#include "physics/finite_elasticity/tensor.hpp"
#include "physics/laws/law.hpp"
#include "physics/laws/tensor_function.hpp"

using namespace femish;
using namespace femish::finite;

namespace {

using Formula = std::function<Jet(const Strain&)>;

Strain as_variables(const Symmetric<double>& values) {
  Strain variables;
  for (int i = 0; i < 6; ++i) variables[i] = Jet::variable(values[i], i);
  return variables;
}

// Distinct eigenvalues; and two or three that are equal or nearly so, along the axes and askew.
std::vector<Symmetric<double>> awkward_strains() {
  const Tensor rotation = scaled(1.0 / 7, {{{2, 3, 6}, {3, -6, 2}, {6, 2, -3}}});
  std::vector<Symmetric<double>> strains{{0.21, 0.3, -0.12, 0.07, -0.11, 0.05}, {-0.49, 0, 4}};
  for (const double gap : {0.0, 1e-15, 1e-12, 1e-9, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2}) {
    for (const Symmetric<double>& diagonal : std::vector<Symmetric<double>>{
             {0, gap, -2 * gap}, {0.3, 0.3 + gap, 0.3 - gap}, {0.6, -0.2, -0.2 + gap}}) {
      strains.push_back(diagonal);
      strains.push_back(upper_triangle(congruent(rotation, in_full(diagonal))));
    }
  }
  return strains;
}

double relative_gap(double found, double expected) {
  return std::abs(found - expected) / (1 + std::abs(expected));
}

void check_same(const Formula& formula, const Formula& plain) {
  for (const Symmetric<double>& values : awkward_strains()) {
    const Jet found = formula(as_variables(values));
    const Jet expected = plain(as_variables(values));
    BOOST_TEST(relative_gap(found.value, expected.value) < 1e-12);
    for (int i = 0; i < 6; ++i)
      BOOST_TEST(relative_gap(found.gradient[i], expected.gradient[i]) < 1e-10);
    for (int i = 0; i < 21; ++i)
      BOOST_TEST(relative_gap(found.curvatures[i], expected.curvatures[i]) < 1e-6);
  }
}

void check_against_differences(const Formula& formula) {
  constexpr double step = 1e-5;
  for (const Symmetric<double>& values : awkward_strains()) {
    const Jet exact = formula(as_variables(values));
    for (int i = 0; i < 6; ++i) {
      const auto moved = [&](double by) {
        Symmetric<double> near = values;
        near[i] += by;
        return formula(as_variables(near));
      };
      const Jet difference = 0.5 / step * (moved(step) - moved(-step));
      BOOST_TEST(relative_gap(exact.gradient[i], difference.value) < 1e-5);
      for (int j = 0; j < 6; ++j)
        BOOST_TEST(relative_gap(exact.hessian(i, j), difference.gradient[j]) < 1e-5);
    }
  }
}

Jet log_stretch(const Jet& green) { return 0.5 * log(2 * green + 1); }
Jet principal_stretch(const Jet& green) { return sqrt(2 * green + 1); }

}  // namespace

BOOST_AUTO_TEST_SUITE(jet_test)

BOOST_AUTO_TEST_CASE(log_and_sqrt_undo_exp_and_square) {
  check_same([](const Strain& e) { return exp(log(third_invariant(e))); }, third_invariant);
  check_same([](const Strain& e) { return square(sqrt(third_invariant(e))); }, third_invariant);
}

BOOST_AUTO_TEST_CASE(sums_over_eigenvalues_give_the_invariants) {
  check_same([](const Strain& e) { return exp(2 * principal_sum(e, log_stretch)); },
             third_invariant);
  check_same(
      [](const Strain& e) {
        return principal_sum(e, [](const Jet& green) { return pow(2 * green + 1, -1); });
      },
      [](const Strain& e) { return second_invariant(e) / third_invariant(e); });
}

BOOST_AUTO_TEST_CASE(the_stretch_tensor_squares_to_the_metric) {
  check_same(
      [](const Strain& e) {
        const Symmetric<Jet> u = tensor_function(e, principal_stretch);
        return u[0] * u[4] + u[3] * u[5] + u[4] * u[2];
      },
      [](const Strain& e) { return 2 * e[4]; });
}

BOOST_AUTO_TEST_CASE(ogdens_energy_and_henckys_strain_match_differences) {
  check_against_differences([](const Strain& e) {
    return principal_sum(e, [](const Jet& green) { return pow(principal_stretch(green), 1.3); });
  });
  for (int place = 0; place < 6; ++place)
    check_against_differences(
        [&](const Strain& e) { return tensor_function(e, log_stretch)[place]; });
}

BOOST_AUTO_TEST_SUITE_END()
