#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"
#include "support/terminal.hpp"

using namespace femish::testing;
using boost::test_tools::tolerance;

namespace {

const std::string large_cube = mesh("box size 1,1,1 cells 30,30,30");

const std::string cantilever =
    "fem define equation;c elasticity\n"
    "fem define material;c young 1000 poisson_ratio 0.3 body_force 0,0,-0.001\n"
    "fem define initial;c fix 0 nodes xmin\n";

/// The same solve through the general element kernels, compressed rows and IC(0).
const std::string the_plain_way =
    "fem define solve;c method cg storage row_column tolerance 1e-9\nfem assemble\n";

struct Large : Workspace {
  Outcome solved(const std::string& problem) const {
    Outcome outcome = script(problem + solve_and_list, {"--grow"});
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(mentions(outcome.out, "with multigrid"));
    return outcome;
  }

  void check_agrees(const std::string& problem, const std::string& figure, int most_steps) const {
    const Outcome outcome = solved(problem + solve_and_list + the_plain_way);
    BOOST_TEST(outcome.numbers(figure)[0] == outcome.number(figure), tolerance(1e-6));
    BOOST_TEST(outcome.numbers("iterations")[0] <= most_steps);
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(large_problems_test, Large)

BOOST_AUTO_TEST_CASE(a_million_unknowns_match_the_sine_series) {
  const Outcome outcome = solved(mesh("rectangle size 1,1 cells 1000,1000") + unit_source);
  BOOST_TEST(outcome.number("max u") == 7.367141133e-02, tolerance(1e-8));
  BOOST_TEST(outcome.number("residual") <= 1e-8);
  BOOST_TEST(outcome.number("iterations") <= 16);
}

BOOST_AUTO_TEST_CASE(the_cantilever_matches_fenicsx_and_calculix) {
  const Outcome outcome = solved(mesh("box size 10,1,1 cells 200,20,20") + cantilever);
  BOOST_TEST(outcome.number("min uz") == -1.499382249e-02, tolerance(1e-7));
  BOOST_TEST(outcome.number("iterations") <= 20);
}

BOOST_AUTO_TEST_CASE(small_problems_stay_direct) {
  const Outcome outcome =
      script(mesh("box size 1,1,1 cells 20,20,20") + unit_source + solve_and_list, {"--grow"});
  BOOST_TEST(mentions(outcome.out, "with CHOLMOD"));
}

BOOST_AUTO_TEST_CASE(every_shape_holds_the_polynomials_of_its_basis) {
  const std::string laplace = "fem define equation;c laplace\n";
  for (const auto& [shape, field, value] :
       std::vector<std::tuple<std::string, std::string, double>>{
           {"box size 1,2,1 cells 28,30,26 shape tet4", "x+2*y-z", 0.7},
           {"box size 1,2,1 cells 14,15,13 shape tet10", "x*x-y*y+x*z", 0.19},
           {"box size 1,2,1 cells 14,15,13 shape hex27", "x*y*z", 0.036},
           {"box size 1,2,1 cells 13,14,12 shape hermite", "x^3-3*x*y*y", -0.044},
           {"rectangle size 1,2 cells 120,130 shape hermite", "x^3-3*x*y*y", -0.044},
           {"rectangle size 1,2 cells 130,140 shape tri6 hole 90,99,9,80", "x*x-y*y", 0.07}}) {
    BOOST_TEST_CONTEXT(shape) {
      const std::string place = shape.starts_with("box") ? "0.4,0.3,0.3" : "0.4,0.3";
      const Outcome outcome =
          solved(fmt::format("{}{}fem define initial;c fix \"{}\" nodes boundary\n"
                             "fem solve\nfem evaluate solution at {}\n",
                             mesh(shape), laplace, field, place));
      BOOST_TEST(outcome.number("u") == value, tolerance(1e-5));
    }
  }
}

BOOST_AUTO_TEST_CASE(batches_agree_with_the_general_kernels) {
  const std::string bent = "fem change nodes map \"x+0.1*y*z\" \"y+0.1*sin(3*x)\" z\n";
  check_agrees(large_cube + bent + unit_source +
                   "fem define material;c conductivity \"1+x\" source \"90*y*z\"\n"
                   "fem define initial;c fix 0.1*y nodes xmax\n",
               "max u", 15);
  check_agrees(large_cube + bent +
                   "fem define equation;c poisson\n"
                   "fem define material;c conductivity 3,1,2 source 1\n"
                   "fem define initial;c convection 5 ambient 2 faces xmin\n",
               "max u", 25);
  check_agrees(large_cube + bent + "fem define fibre;d\nfem define elements;d fibre\n" +
                   unit_source + "fem define material;c conductivity 3,1,2\n",
               "max u", 25);
  check_agrees(mesh("box size 2,1,1 cells 31,15,15") + bent + cantilever +
                   "fem define material;c young \"1000+900*y\"\n",
               "min uz", 25);
  for (const std::string plane : {"plane_stress", "plane_strain"}) {
    check_agrees(mesh("rectangle size 1,1 cells 80,80 shape quad9") +
                     "fem define equation;c elasticity " + plane +
                     "\nfem define material;c young 7 poisson_ratio 0.35\n"
                     "fem define initial;c fix 0 nodes xmin\n"
                     "fem define initial;c traction 0,1 faces xmax\n",
                 "max uy", 30);
  }
}

BOOST_AUTO_TEST_CASE(a_jump_of_a_million_costs_no_iterations) {
  // In series, the soft half takes all but a millionth of the drop.
  const Outcome outcome = solved(large_cube +
                                 "fem define equation;c laplace\n"
                                 "fem define material;c conductivity \"x < 0.5 ? 1 : 1e6\"\n"
                                 "fem define initial;c fix 1 nodes xmin\n"
                                 "fem define initial;c fix 0 nodes xmax\n"
                                 "fem solve\nfem evaluate solution at 0.5,0.5,0.5\n");
  BOOST_TEST(outcome.number("u") == 1 / (1 + 1e6), tolerance(1e-5));
  BOOST_TEST(outcome.number("iterations") <= 15);
}

BOOST_AUTO_TEST_CASE(a_failed_iteration_falls_back_and_says_so) {
  // All but incompressible, under unit tension: ux = (1 - nu^2) x / E. Rounding costs ten digits.
  const Outcome outcome = script(mesh("rectangle size 1,1 cells 160,160") +
                                     "fem define equation;c elasticity plane_strain\n"
                                     "fem define material;c young 1 poisson_ratio 0.4999999\n"
                                     "fem define initial;c fix 0 component x nodes xmin\n"
                                     "fem define initial;c fix 0 component y nodes ymin\n"
                                     "fem define initial;c traction 1,0 faces xmax\n" +
                                     solve_and_list,
                                 {"--grow"});
  BOOST_TEST(mentions(outcome.err, "Multigrid has failed, so the solve is direct"));
  BOOST_TEST(outcome.number("max ux") == 0.7500001, tolerance(1e-5));
}

BOOST_AUTO_TEST_CASE(faulty_materials_and_elements_are_named) {
  const auto outcome_of = [&](const std::string& fault) {
    return script(large_cube + unit_source + fault + "\nfem solve\n", {"--grow"});
  };
  BOOST_TEST(failed_with(outcome_of("fem define material;c conductivity \"0.99-x\""),
                         "in element 30, and must be positive"));
  BOOST_TEST(failed_with(outcome_of("fem change nodes translate by 0.2,0.2,0.2 nodes 1"),
                         "Error: >>Element 1 is inverted"));
}

BOOST_AUTO_TEST_CASE(the_ledger_is_asked_for_the_matrix_that_is_never_formed) {
  // A line of n nodes has 3 n - 2 entries, and the cube has the third power of that.
  solved(large_cube + unit_source + "fem solve\nfem define parameters;w;enough required\n");
  const auto needed = parameter_values(read("enough.ippara"));
  BOOST_TEST(needed.at("NZ_GK_M") == 91 * 91 * 91);
  BOOST_TEST(needed.at("NZ_GKK_M") == 85 * 85 * 85);
  const Outcome fixed = script("fem define parameters;r;enough\n" + large_cube + unit_source +
                               "fem assemble\nfem solve\n");
  BOOST_TEST(succeeded(fixed));
  BOOST_TEST(mentions(fixed.out, "753571 entries"));
}

BOOST_AUTO_TEST_CASE(running_out_of_memory_keeps_the_model) {
  const Outcome outcome =
      run({.arguments = {"--quiet", "--grow", "--threads", "1"},
           .input = mesh("box size 1,1,1 cells 100,100,100") + cantilever +
                    "fem solve\nfem list solve\n" + large_cube + unit_source + solve_and_list,
           .environment = {{"OPENBLAS_NUM_THREADS", "1"}},
           .address_space_bytes = std::size_t{1500} << 20});
  BOOST_TEST(failed_with(outcome, "Out of memory"));
  BOOST_TEST(outcome.number("dofs") == 31 * 31 * 31);
}

BOOST_AUTO_TEST_CASE(timing_lists_each_phase_once) {
  const Outcome outcome = solved(large_cube + unit_source + "fem solve\nfem list timing reset\n");
  double sum = 0;
  for (const std::string phase :
       {"define mesh", "define equations", "define materials", "define initial", "pattern",
        "assembly", "multigrid set-up", "iteration", "solve"})
    sum += outcome.number(phase + " seconds");
  BOOST_TEST(std::abs(sum - outcome.number("total seconds")) < 0.01);
  BOOST_TEST(outcome.number("total peak MiB") >= outcome.number("assembly peak MiB"));
  BOOST_TEST(outcome.number("assembly peak MiB") > outcome.number("define mesh peak MiB"));
}

BOOST_AUTO_TEST_CASE(a_terminal_shows_progress_and_ctrl_c_stops_the_work) {
  // The formula makes this assembly long on any machine, and it is never finished.
  std::string slow = "1";
  for (int term = 0; term < 150; ++term) slow += "+sin(x*y)^2";
  Terminal terminal(*this, {"--grow"});
  terminal.await_prompt();
  for (const std::string& line : split(mesh("box size 1,1,1 cells 80,80,80") + unit_source, '\n'))
    terminal.enter(line);
  terminal.enter(fmt::format("fem define material;c source \"{}\"", slow));
  terminal.type("fem solve\n");
  terminal.await(" Assembling [");
  terminal.type("\x03");
  terminal.await("Interrupted");
  terminal.await_prompt();
  BOOST_TEST(mentions(terminal.enter("fem list solution"), "There is no solution yet"));
}

BOOST_AUTO_TEST_SUITE_END()
