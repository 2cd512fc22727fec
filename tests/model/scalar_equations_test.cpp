// Anisotropy, Helmholtz's equation, transient problems, and several problems at once.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "support/ip_text.hpp"
#include "support/problems.hpp"

using namespace femish::testing;
using std::numbers::pi;

namespace {

// u = exp(-pi^2 t) sin(pi x)
const std::string decay =
    mesh("line size 1 cells 40 shape hermite") +
    "fem define equation;c diffusion\nfem define initial;c fix 0 nodes boundary\n"
    "fem define initial;c start \"sin(pi*x)\"\n";
const std::string decay_error = "fem evaluate error \"exp(-pi^2*t) * sin(pi*x)\"\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(scalar_equations_test)

// Along axes at 30 degrees, k = (5, 1) has k_xx = 4 and k_xy = sqrt(3).
BOOST_AUTO_TEST_CASE(conductivity_follows_the_material_axes) {
  const Outcome outcome = growing_script(
      mesh("rectangle size 1,1 cells 3,3") +
      "fem change nodes rotate by 30\nfem define fibre;d\nfem define elements;d fibre\n"
      "fem define equation;c laplace\nfem define material;c conductivity 5,1\n"
      "fem define initial;c fix x nodes boundary\nfem solve\nfem evaluate solution at 0.2,0.6\n");
  BOOST_TEST(
      agree({outcome.number("flux_x"), outcome.number("flux_y")}, {-4, -std::sqrt(3)}, 1e-11));
}

BOOST_AUTO_TEST_CASE(without_fibres_the_material_axes_are_cartesian) {
  const Outcome outcome = growing_script(
      mesh("rectangle size 1,1 cells 3,3 shape tri3") +
      "fem define equation;c laplace\nfem define material;c conductivity 5,1\n"
      "fem define initial;c fix \"x + y\" nodes boundary\nfem solve\nfem evaluate error "
      "-5,-1 quantity flux\n");
  BOOST_TEST(outcome.number("max_error") < 1e-12);
}

BOOST_AUTO_TEST_CASE(fibres_on_triangles_get_a_warning_where_they_matter) {
  const std::string start = mesh("rectangle size 1,1 cells 2,2 shape tri6") +
                            "fem define fibre;c angle 0\n" + unit_source;
  BOOST_TEST(succeeded(growing_script(start + "fem solve\n")));
  BOOST_TEST(
      mentions(growing_script(start + "fem define material;c conductivity 10,1\nfem solve\n").err,
               "no one direction"));
}

BOOST_AUTO_TEST_CASE(new_fibres_reach_the_next_solve) {
  const Outcome outcome = growing_script(
      mesh("rectangle size 1,1 cells 2,2") +
      "fem change nodes rotate by 90\nfem define equation;c laplace\n"
      "fem define material;c conductivity 2,1\nfem define initial;c fix 0 nodes xmin\nfem "
      "define initial;c flux 1 faces xmax\n" +
      solve_and_list + "fem define fibre;d\nfem define elements;d fibre\n" + solve_and_list);
  BOOST_TEST(agree(outcome.numbers("max u"), {1, 0.5}, 1e-12));
}

// A wave number of 5 is past the first resonance, so the matrix is indefinite.
BOOST_AUTO_TEST_CASE(helmholtz_is_solved_by_every_method_that_can) {
  for (const std::string_view method : {"auto", "gmres", "profile format slab"}) {
    const Outcome outcome =
        growing_script(mesh("rectangle size 1,1 cells 16,16 shape quad9") +
                       "fem define equation;c helmholtz\n"
                       "fem define material;c wave_number 5\nfem define initial;c fix "
                       "\"sin(3*x + 4*y)\" nodes boundary\n" +
                       fmt::format("fem define solve;c method {}\n", method) +
                       "fem solve\nfem evaluate error \"sin(3*x + 4*y)\"\n");
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.number("l2_error") < 2e-4);
  }
}

BOOST_AUTO_TEST_CASE(the_theta_method_has_its_order_and_factorises_once) {
  for (const auto& [theta, order] : {std::pair{1.0, 1.0}, {0.5, 2.0}}) {
    const Outcome outcome = growing_script(
        fmt::format("{0}fem define solve;c theta {1}\nfem solve to 0.1 delta_t 0.002\n{2}"
                    "fem solve to 0.1 delta_t 0.001\n{2}fem list solution\n",
                    decay, theta, decay_error));
    const Vector errors = outcome.numbers("l2_error");
    BOOST_TEST(std::abs(std::log2(errors.at(0) / errors.at(1)) - order) < 0.02);
    BOOST_TEST(outcome.number("steps") == 100);
    BOOST_TEST(outcome.number("factorisations") == 1);
  }
}

BOOST_AUTO_TEST_CASE(every_method_and_storage_takes_time_steps) {
  for (const std::string_view settings : {"method direct", "method profile", "method cg",
                                          "method gmres storage row_column", "storage stripes"}) {
    const Outcome outcome = growing_script(
        fmt::format("{}fem define solve;c theta 0.5 {}\nfem solve to 0.1 delta_t 0.001\n{}", decay,
                    settings, decay_error));
    BOOST_TEST(succeeded(outcome));
    // Crank-Nicolson's own error, t lambda^3 dt^2 / 12 of u, has a norm of 2.1e-6.
    BOOST_TEST(std::abs(outcome.number("l2_error") - 2.1e-6) < 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(a_solution_may_decay_past_the_smallest_number) {
  for (const std::string_view method : {"direct", "profile", "cg", "gmres"}) {
    const Outcome outcome = growing_script(fmt::format(
        "{}fem define solve;c method {} theta 1 keep_every 0\nfem solve to 120 delta_t 0.1\n"
        "fem list solution\n",
        decay, method));
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(mentions(outcome.out, " steps = 1200"));
  }
}

// Unit sources at the N - 1 inner nodes of a unit line stand for f = N, whose peak is N / 8.
BOOST_AUTO_TEST_CASE(conditions_may_come_one_node_at_a_time) {
  const Outcome outcome =
      growing_script(mesh("line size 1 cells 4000") +
                     "fem define equation;c poisson\nfem define initial;c fix 0 nodes boundary\n"
                     "fem define initial;c force 1 nodes $_ for (2..4000)\n" +
                     solve_and_list);
  BOOST_TEST(std::abs(outcome.number("max u") - 500) < 1e-6);
}

// u = t x^2 is linear in time and in the element space, whatever varies.
BOOST_AUTO_TEST_CASE(coefficients_and_conditions_may_vary_in_time) {
  for (const std::string_view method : {"direct", "gmres tolerance 1e-13", "profile"}) {
    const Outcome outcome = growing_script(
        mesh("rectangle size 1,1 cells 3,2 shape quad9") +
        "fem define equation;c diffusion\n"
        "fem define material;c capacity 2 conductivity \"1 + t\" velocity t,1 growth 3\n"
        "fem define material;c source \"2*x^2 + 4*x*t^2 - 2*t*(1 + t) - 3*t*x^2\"\n"
        "fem define initial;c fix \"t*x^2\" nodes ymin\n"
        "fem define initial;c convection \"1 + t\" ambient \"3*t\" faces xmax\n" +
        fmt::format("fem define solve;c method {}\n", method) +
        "fem solve to 0.25 delta_t 0.1\nfem evaluate error \"t*x^2\"\nfem list solution\n");
    BOOST_TEST(outcome.number("max_error") < 1e-11);
    BOOST_TEST(outcome.number("time") == 0.25);
  }
}

// At a Peclet number of 5 the steady state is (exp(5 x) - 1) / (exp(5) - 1).
BOOST_AUTO_TEST_CASE(advection_settles_into_its_boundary_layer) {
  const Outcome outcome = growing_script(
      mesh("line size 1 cells 50 shape line3") +
      "fem define equation;c diffusion\n"
      "fem define material;c velocity 2.5 capacity 2\nfem define initial;c fix x nodes boundary\n"
      "fem solve to 10\nfem evaluate error \"(exp(5*x) - 1) / (exp(5) - 1)\"\n");
  BOOST_TEST(mentions(outcome.out, "UMFPACK"));
  BOOST_TEST(outcome.number("max_error") < 2e-5);
}

BOOST_AUTO_TEST_CASE(error_control_rejects_a_long_step_and_follows_its_tolerance) {
  Vector errors;
  for (const double tolerance : {1e-4, 1e-7}) {
    const Outcome outcome =
        growing_script(fmt::format("{}fem define solve;c theta 0.5 step_tolerance {}\n"
                                   "fem solve to 0.3 delta_t 0.3\nfem list solution\n{}",
                                   decay, tolerance, decay_error));
    BOOST_TEST(outcome.number("rejected steps") > 0);
    BOOST_TEST(outcome.number("max_error") < outcome.number("steps") * tolerance);
    errors.push_back(outcome.number("max_error"));
  }
  BOOST_TEST(errors[1] < errors[0] / 30);
}

// Backward Euler divides the sine by 1 + k pi^2 dt at each step.
BOOST_AUTO_TEST_CASE(a_restart_goes_on_with_new_material) {
  const Outcome outcome = growing_script(
      decay +
      "fem define solve;c theta 1 time_step 0.01\nfem solve from 1 for 0.1\n"
      "fem define material;c conductivity 2\nfem renumber\nfem solve restart for 0.05 reassemble\n"
      "fem list solution\nfem solve to 0.01\nfem list solution\n");
  BOOST_TEST(agree(outcome.numbers("time"), {1.15, 0.01}, 1e-12));
  BOOST_TEST(agree(
      outcome.numbers("max u"),
      {std::pow(1 + pi * pi / 100, -10) * std::pow(1 + pi * pi / 50, -5), 1 / (1 + pi * pi / 50)},
      1e-7));
}

BOOST_AUTO_TEST_CASE(for_is_a_duration_before_a_number_and_a_loop_before_a_list) {
  const Outcome outcome = growing_script(
      decay +
      "$span = 0.5\nfem solve for $span\nfem solve restart for 0.25 for 1..2\nfem list solution\n");
  BOOST_TEST(outcome.number("time") == 1);
}

BOOST_AUTO_TEST_CASE(a_restart_keeps_the_step_but_a_new_problem_forgets_the_times) {
  const Outcome outcome =
      growing_script(decay +
                     "fem define solve;c initial_time 5\nfem solve to 6 delta_t "
                     "0.5\nfem solve restart for 2\nfem list solution\n" +
                     decay + "fem solve to 1\nfem list solution\n");
  BOOST_TEST(agree(outcome.numbers("steps"), {4, 100}, 0));
}

BOOST_AUTO_TEST_CASE(a_hermite_boundary_does_not_overshoot_at_a_vertical_tangent) {
  const Outcome outcome =
      growing_script(mesh("rectangle size 1,1 cells 4,4 shape hermite") +
                     "fem define equation;c laplace\n"
                     "fem define initial;c fix \"sqrt(y)\" nodes xmin\nfem solve\nfem "
                     "evaluate solution at 0,0.125\n");
  BOOST_TEST(std::abs(outcome.number("u") - std::sqrt(0.125)) < 0.1);
}

BOOST_AUTO_TEST_CASE(classes_keep_their_own_problems_and_solutions) {
  const Outcome outcome = growing_script(
      mesh("line size 1 cells 4") + unit_source +
      "fem define equation;c elasticity class 2\nfem define material;c young 4 class 2\n"
      "fem define initial;c fix 0 nodes xmin class 2\nfem define initial;c force 2 nodes xmax "
      "class 2\n"
      "fem solve class 2\nfem solve\nfem renumber\nfem list solution class 2\nfem list solution\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree({outcome.number("max u"), outcome.number("max ux")}, {0.125, 0.5}, 1e-12));
  BOOST_TEST(
      failed_with(growing_script(mesh("line size 1 cells 4") + unit_source + "fem solve class 2\n"),
                  "poisson class 2"));
}

BOOST_FIXTURE_TEST_CASE(each_class_lists_and_exports_its_own_matrix, Workspace) {
  const Outcome outcome = script(
      mesh("line size 1 cells 1") + "fem define equation;c poisson\n" +
          "fem define equation;c poisson class 2\nfem define material;c conductivity 3 class 2\n"
          "fem export matrix;second GK class 2\nfem list matrix class 2\n",
      {"--grow"});
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(mentions(outcome.out, "nx=2"));
  BOOST_TEST(agree(market_matrix(read("second.mtx")).at(0), {3, -3}, 1e-14));
}

BOOST_AUTO_TEST_CASE(regions_are_solved_in_turn_and_saved_together) {
  const Workspace workspace;
  const IpNodes near{{{0}}, {{1}}, {{2}}};
  const IpNodes far{{{5}}, {{7}}, {{9}}};
  workspace.write("bar.ipbase", ipbase({{"1", 2}}));
  workspace.write("near.ipnode", ipnode(near));
  workspace.write("near.ipelem", ipelem({{{1, 2}}, {{2, 3}}}, near));
  workspace.write("far.ipnode", ipnode(far, 0, 0, 11));
  workspace.write("far.ipelem", ipelem({{{11, 12}}, {{12, 13}}}, far, 11));
  workspace.write("two.ipregi", " The total number of regions is [1]: 2\n");
  const std::string geometry =
      "fem define regions;r;two\nfem define coordinates 1,1 region all\nfem define bases;r;bar\n"
      "fem define nodes;r;near\nfem define elements;r;near\n"
      "fem define nodes;r;far region 2\nfem define elements;r;far region 2\n";
  const std::string results =
      "fem solve region all\nfem list solution region 1\nfem list solution region 2\n";
  const std::string files =
      "for $part (qw(equation material initial solve)) { fem define $part;MODE;both region all }\n";
  const Outcome set_up = workspace.script(
      geometry +
      "fem define equation;c poisson region all\nfem define material;c source 1 region all\n"
      "fem define initial;c fix 0 nodes boundary region 1,2\n" +
      results + replaced(files, "MODE", "w"));
  BOOST_TEST(succeeded(set_up));
  BOOST_TEST(agree(set_up.numbers("max u"), {0.5, 2}, 1e-12));
  BOOST_TEST(workspace.exists("both.irequa"));
  const Outcome read =
      workspace.script(geometry + replaced(files, "MODE", "r") + results + "fem list solution\n");
  BOOST_TEST(succeeded(read));
  BOOST_TEST(agree(read.numbers("max u"), {0.5, 2, 0.5}, 1e-12));
}

BOOST_AUTO_TEST_CASE(mistakes_in_time_are_named_and_keep_the_solution) {
  for (const auto& [lines, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"fem solve to 1 delta_t 0", "must be positive"},
           {"fem define solve;c time_step -1", "must be positive"},
           {"fem define solve;c theta 2", "from 0 to 1"},
           {"fem solve", "no final time"},
           {"fem solve restart to 0.05", "is not after the start"},
           {"fem solve to 1 for 1", "does not go with"},
           {"fem define solve;c modes 3", "an option of modal"},
           {"fem define solve;c theta 0 history kept\nfem solve to 1", "grows without bound"}}) {
    const Workspace workspace;
    const Outcome outcome =
        workspace.pipe(fmt::format("{}fem solve to 0.1\n{}\nfem list solution\n", decay, lines));
    BOOST_TEST(failed_with(outcome, complaint));
    BOOST_TEST(outcome.number("time") == 0.1);
    BOOST_TEST(!workspace.exists("kept.iphist"));
  }
  BOOST_TEST(failed_with(growing_script(decay + "fem solve restart to 1\n"),
                         "no solution to restart from"));
}

BOOST_AUTO_TEST_SUITE_END()
