// Problems from CMISS files, against their exact solutions.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "finite/problem_text.hpp"
#include "support/ip_text.hpp"

using namespace femish::testing;
namespace tt = boost::test_tools;

namespace {

const std::string tip = "fem evaluate solution at 1,1,1\n";
const std::string say_converged = "print \" converged = $CONVERGED\\n\"\n";

struct FilesWorkspace : Workspace {
  // A unit cube on rollers, whose far face is moved or pulled.
  std::string cube(const std::string& far_face, const std::string& forces = "", int criterion = 1) {
    write("pressure.ipbase", pressure_ipbase(3));
    write("p.ipequa", ipequa({1, 1, 1, 2}));
    write("p.ipmate", neo_hookean_ipmate());
    write("p.ipinit", rollers(far_face, forces));
    write("p.ipsolv", ipsolv(criterion));
    return "set capacity grow\nfem define mesh;c box size 1,1,1 cells 1,1,1 shape hex27\n"
           "fem define;add bases;r;pressure\n";
  }

  static std::string rollers(const std::string& far_face, const std::string& forces,
                             int start = 1) {
    return ipinit({.prescribed = {prescribe("xmin", "0") + far_face, prescribe("ymin", "0"),
                                  prescribe("zmin", "0"), ""},
                   .x_forces = forces,
                   .start = start});
  }

  // Eight quadratic layers from radius 1 to 2, with xi3 outwards, free to move only that way.
  std::string shell(int system, double pressure) {
    constexpr int layers = 8;
    IpNodes nodes;
    for (int k = 0; k <= 2 * layers; ++k) {
      for (int corner = 0; corner < 4; ++corner)
        nodes.push_back({{1 + 0.5 * k / layers}, {40.0 * (corner % 2)}, {corner < 2 ? 0 : 20.0}});
    }
    std::vector<IpElement> elements(layers);
    for (int i = 0; i < 12 * layers; ++i) elements[i / 12].nodes.push_back(i / 12 * 8 + i % 12 + 1);
    write("p.ipcoor", ipcoor({.system = system}));
    write("p.ipbase", ipbase({{"112", 3}}));
    write("p.ipnode", ipnode(nodes));
    write("p.ipelem", ipelem(elements, nodes));
    cube("");
    write("p.ipinit", ipinit({.prescribed = {"", prescribe("all", "0"), prescribe("all", "0"), ""},
                              .inner_pressure = fmt::format("{}", pressure)}));
    return "set capacity grow\nfem define coordinates;r;p\nfem define bases;r;p\n"
           "fem define nodes;r;p\nfem define elements;r;p\nfem define;add bases;r;pressure\n" +
           read_problem;
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(files_test, FilesWorkspace)

BOOST_AUTO_TEST_CASE(increments_add_up_under_every_criterion, *boost::unit_test::tolerance(1e-8)) {
  for (const int criterion : {1, 3, 4}) {
    const Outcome outcome = script(fmt::format(
        "{}{}fem solve increment 0.25 step 2\nfem solve\nfem solve step 0\n{}{}",
        cube(prescribe("xmax", "0.5"), "", criterion), read_problem, tip, say_converged));
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(mentions(outcome.out, "\n Load step  2\n ============\n"));
    BOOST_TEST(outcome.number("uy") == 1 / std::sqrt(1.75) - 1);
    BOOST_TEST(outcome.value("converged") == "1");
  }
}

BOOST_AUTO_TEST_CASE(a_step_that_runs_out_of_iterations_is_not_undone) {
  const Outcome outcome =
      script(cube(prescribe("xmax", "0.5")) + read_problem + "fem solve iterate 2\n" +
             say_converged + "fem solve increment 0\n" + say_converged + tip);
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(mentions(outcome.out, " Convergence has not been reached after   2 iterations"));
  BOOST_TEST(mentions(outcome.err, "Warning: Load step 1 has not converged"));
  BOOST_TEST(outcome.values("converged") == Words({"0", "1"}), tt::per_element());
  BOOST_TEST(outcome.number("uy") == 1 / std::sqrt(1.5) - 1, tt::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(a_written_state_restarts_with_its_forces) {
  const std::string start = cube("", prescribe("27", "0.02", "the force component"));
  const Outcome first =
      script(start + read_problem + "fem solve\nfem define initial;w;half\nfem solve\n" + tip);
  const Outcome second = script(start + read_problem +
                                "fem define initial;r;half\n"
                                "fem define initial;w;again\nfem solve increment 0\nfem solve\n" +
                                tip);
  BOOST_TEST_REQUIRE(succeeded(second));
  BOOST_TEST(first.number("ux") > 0.01);
  BOOST_TEST(second.number("ux") == first.number("ux"), tt::tolerance(1e-9));
  BOOST_TEST(mentions(second.out, "Convergence achieved after   0 iterations"));
  BOOST_TEST(read("again.ipinit") == read("half.ipinit"));
  BOOST_TEST(mentions(
      read("half.ipinit"),
      "\n \n Dependent variable initial conditions:\n \n"
      " Dependent variable/equation number 1 :\n"
      " Enter node #s/name [EXIT]:     1\n"
      " The init. value of the dependent variable is [ 0.00000E+00]:    0.0000000000000000\n"
      " Enter node #s/name [EXIT]:     2\n"));
}

BOOST_AUTO_TEST_CASE(a_restart_changes_only_the_prescriptions, *boost::unit_test::tolerance(1e-9)) {
  write("more.ipinit", rollers(prescribe("xmax", "0.1"), "", 3));
  write("free.ipinit", rollers("", "", 3));
  const Outcome outcome = script(cube(prescribe("xmax", "0.5")) + read_problem +
                                 "fem solve\nfem define initial;r;more\nfem solve\n" + tip +
                                 "fem define initial;r;free nofix\nfem solve increment 0\n" + tip +
                                 "fem define initial;r;free\nfem solve\n" + tip);
  BOOST_TEST(outcome.numbers("ux").at(0) == 0.6);
  BOOST_TEST(outcome.numbers("ux").at(1) == 0.6);
  BOOST_TEST(1 + outcome.numbers("ux").at(2) == 1.0);
}

BOOST_AUTO_TEST_CASE(every_file_reads_back_as_it_is_written) {
  const std::string start = cube(prescribe("xmax", "0.5"));
  const Outcome outcome = script(start + read_problem + replaced(read_problem, ";r;p", ";w;q") +
                                 replaced(read_problem, ";p", ";q") + "fem solve\n" + tip);
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.number("uy") == 1 / std::sqrt(1.5) - 1, tt::tolerance(1e-9));
}

// Held at a stretch of 1.2, Cauchy's fibre stress gains 1.2 T.
BOOST_AUTO_TEST_CASE(calcium_sets_the_active_tension) {
  const std::string start = cube(prescribe("xmax", "0.2")) + read_problem;
  write("p.ipmate", neo_hookean_ipmate(true));
  write("p.ipacti", menu("Specify type of contraction model", 1) +
                        answer("Enter max isometric tension at ext.ratio=1 (Tref)", "10") +
                        answer("Enter non-dimensional slope parameter (beta)", "1.5") +
                        answer("Enter c50 for [Ca]i saturation curve (0<c<1)", "0.4") +
                        answer("Enter Hill coeff. for [Ca]i saturation curve (h)", "2") +
                        answer("Enter max [Ca]i (Ca_max)", "3") +
                        menu("Specify whether the initial calcium level [Ca]i is", 1) +
                        answer("Enter initial calcium level [Ca]i", "0.3"));
  BOOST_TEST(failed_with(script(start + "fem solve\n"), "fem define active"));
  const Outcome outcome = script(start +
                                 "fem define active;r;p\nfem define active;w;q\n"
                                 "fem define active;r;q\nfem solve\nfem list stress at 1 active\n"
                                 "fem evaluate solution at 1,1,1 quantity stress\n");
  const double tension = 3 * 0.36 * 10 * 1.3;
  BOOST_TEST(outcome.number("stress_xx") == 2 * (1.44 - 1 / 1.2) + 1.2 * tension,
             tt::tolerance(1e-9));
  BOOST_TEST(numbers_after(outcome.out, "TN(1,i):").at(0) == tension, tt::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(a_tube_inflates_in_cylindrical_coordinates) {
  const double outer = std::sqrt(1.5 * 1.5 + 3);
  const double pressure = 2 * (std::log(1.5 * 2 / outer) + (4 / (outer * outer) - 1 / 2.25) / 2);
  const Outcome outcome = script(shell(2, pressure) +
                                 "fem solve increment 0.5\n"
                                 "fem update pressure boundary auxillary 1 increment 0.5\n"
                                 "fem solve increment 0\nfem evaluate solution at 1,0,0\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.number("ux") == 0.5, tt::tolerance(1e-4));
}

// P = 2 mu (1 / lambda + 1 / (4 lambda^4)), from the inner stretch to the outer.
BOOST_AUTO_TEST_CASE(a_sphere_inflates_in_spherical_coordinates) {
  const auto term = [](double stretch) { return 4 / stretch + std::pow(stretch, -4); };
  const double pressure = term(std::cbrt(1.3 * 1.3 * 1.3 + 7) / 2) - term(1.3);
  const Outcome outcome =
      script(shell(3, pressure) + "fem solve\nfem evaluate solution at 1,0,0\n");
  BOOST_TEST(outcome.number("ux") == 0.3, tt::tolerance(5e-4));
}

// The two halves of the bar meet at nodes with a version for each, and a third that is unused.
BOOST_AUTO_TEST_CASE(versions_are_tied_or_held) {
  IpNodes nodes;
  for (int node = 0; node < 12; ++node) {
    const std::size_t count = node % 3 == 1 ? 3 : 1;
    nodes.push_back({std::vector(count, 0.5 * (node % 3)),
                     std::vector(count, node % 6 < 3 ? 0 : 1.0),
                     std::vector(count, node < 6 ? 0 : 1.0)});
  }
  write("p.ipbase", ipbase({{"111", 2}}));
  write("p.ipnode", ipnode(nodes));
  write("p.ipelem", ipelem({{{1, 2, 4, 5, 7, 8, 10, 11}, {1, 1, 1, 1, 1, 1, 1, 1}},
                            {{2, 3, 5, 6, 8, 9, 11, 12}, {2, 1, 2, 1, 2, 1, 2, 1}}},
                           nodes));
  write("p.ipcoor", replaced(replaced(ipcoor({.maps_lines = true}), "lines [N]? Y", "lines [N]? N"),
                             "continuity [N]? N", "continuity [N]? Y"));
  write("p.ipequa", ipequa({1, 1, 1}));
  write("p.ipmate", ipmate_start(2, 1, 2) + constant("the Blatz-Ko material parameter mu is", "3") +
                        constant("the Blatz-Ko material parameter alpha is", "0") +
                        constant("the Blatz-Ko material parameter nu is", "0.25") +
                        constant("the density is", "0"));
  write("p.ipinit",
        ipinit({.prescribed = {prescribe("1,4,7,10", "0") + prescribe("3,6,9,12", "0.4"),
                               prescribe("1,7", "0"), prescribe("1,4", "0")},
                .has_auxiliaries = false}));
  write("p.ipsolv", ipsolv(3));
  write("p.ipmap", " Define node position mapping [N]? N\n" +
                       answer("The number of nodes with special mappings is", "0"));
  for (const std::string mapping : {"", "fem define mapping;r;p\n"}) {
    const Outcome outcome =
        script(fmt::format("set capacity grow\nfem define coordinates;r;p\nfem define bases;r;p\n"
                           "fem define nodes;r;p\nfem define elements;r;p\n{}{}fem solve\n{}",
                           read_problem, mapping, tip));
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.number("uy") == std::pow(1.4, -0.25) - 1, tt::tolerance(1e-9));
  }
}

BOOST_AUTO_TEST_CASE(a_loose_body_is_a_warning_with_its_cause) {
  const std::string start = cube("");
  write("p.ipinit",
        ipinit({.prescribed = {prescribe("xmin", "0") + prescribe("xmax", "0.1"), "", "", ""}}));
  const Outcome outcome = script(start + read_problem + "fem solve\n" + say_converged);
  BOOST_TEST(mentions(outcome.err, "singular"));
  BOOST_TEST(outcome.value("converged") == "0");
}

BOOST_AUTO_TEST_SUITE_END()
