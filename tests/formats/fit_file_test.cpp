#include <boost/test/unit_test.hpp>

#include "model/fitting_cases.hpp"

using namespace femish::testing;

namespace {

// Two problems, which store the data's two values crosswise.
const std::string field_fit = R"( CMISS Version 1.21 ipfit File Version 2
 Heading:

 Specify whether problem is (1) linear or (2) nonlinear [1]: 1
 Specify #fit variables in the fit [2]: 2
 Specify #field vars to be fitted for fit var 1 [1]: 1
 Specify field var# to store var 1 of fit var 1 [1]: 1
 Specify data var# to be fitted for var 1 of fit var 1 [1]: 2
 Specify #field vars to be fitted for fit var 2 [1]:
 Specify field var# to store var 1 of fit var 2 [2]:
 Specify data var# to be fitted for var 1 of fit var 2 [2]: 1
 Enter smoothing type [0]:
   (0) None
   (1) Sobolev on field
   (2) Sobolev on deviation from initial field
   (3) Strain energy
    1
 Enter element #s/name [EXIT]: all
 The 5 weights on derivs wrt Xi_1/_11/_2/_22/_12 are [prev]:
     0.90D+01 0.00D+00 0.20D+01 0.00D+00 0.50D+00
 Enter element #s/name [EXIT]: 1
 The 5 weights on derivs wrt Xi_1/_11/_2/_22/_12 are [prev]:
    1
 Enter element #s/name [EXIT]: 1
 The 5 weights on derivs wrt Xi_1/_11/_2/_22/_12 are [prev]:

 Enter element #s/name [EXIT]: 0

 Do you want the global matrices stored as sparse matrices [Y]? N

 Do you want to enter the coupling coefficients [N]? N

 Enter node #s/name to fix [EXIT]: 1..4
 Is variable 1 of fit variable 1 fixed [N]?: N
 Is variable 1 of fit variable 2 fixed [N]?: Y

 Enter node #s/name to fix [EXIT]:
)";

const std::string square = R"(fem define mesh;c rectangle size 1,1 cells 1,1
fem update field from geometry
fem import data;points field
fem define xi;c
)";

Outcome fitted(const Workspace& workspace, const std::string& text, const std::string& more = "") {
  workspace.write("points.txt", "0 0 3 1\n1 0 3 -1\n0 1 3 -1\n1 1 3 1\n");
  workspace.write("fit.ipfit", text);
  return workspace.script(square + "fem define fit;r;fit field\nfem fit\n" + more);
}

// The checkerboard shrinks to a quarter, as in fitting_test. The second field stays y.
void check_result(const Outcome& outcome) {
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(mentions(outcome.out,
                      " Root mean squared error : 0.750000E+00\n Fitting problem #2:\n"
                      " Average error           : -.250000E+01 +/- 0.577350E+00\n"));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fit_file_test)

BOOST_AUTO_TEST_CASE(a_field_fit_is_read_written_and_read_again) {
  const Workspace workspace;
  check_result(fitted(workspace, field_fit, "fem define fit;w;out\n"));
  const std::string written = workspace.read("out.ipfit");
  BOOST_TEST(mentions(written, "are [prev]:\n     0.10E+01 0.00E+00 0.20E+01 0.00E+00 0.50E+00\n"));
  BOOST_TEST(mentions(written, " Is variable 1 of fit variable 2 fixed [N]?: Y\n"));
  check_result(fitted(workspace, written, "fem define fit;w;again\n"));
  BOOST_TEST(workspace.read("again.ipfit") == written);
}

BOOST_AUTO_TEST_CASE(faces_and_fixed_derivatives_survive_a_file) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(40, [](double x, double y, double z) {
                    return Row{x, y, 1 + z * x};
                  }));
  const std::string start = R"(fem define mesh;c box size 1,1,1 cells 1,1,1 shape hermite
fem import data;points
fem define xi;c closest_face faces zmax
fem update field from geometry
)";
  const std::string finish = "fem fit\nfem update nodes fit\nfem list mesh\n";
  const Outcome direct = workspace.script(start +
                                              "fem define fit;c smoothing 0.123456789,0.2 "
                                              "deviation pin 8 fix 5\nfem define fit;w;fit\n" +
                                              finish,
                                          {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(direct));
  BOOST_TEST(direct.number("volume") > 1.05);
  const std::string written = workspace.read("fit.ipfit");
  BOOST_TEST(mentions(written,
                      " Enter face #s/name [EXIT]:     6\n The 5 weights on derivs wrt "
                      "direction_1/_11/_2/_22/_12 are"));
  BOOST_TEST(mentions(written, " Is variable 3 of fit variable 1 derivative 8 fixed [N]?: Y\n"));
  const Outcome again =
      workspace.script(start + "fem define fit;r;fit geometry\n" + finish, {"--grow"});
  BOOST_TEST(succeeded(again));
  BOOST_TEST(again.value("volume") == direct.value("volume"));
}

BOOST_AUTO_TEST_CASE(a_sheet_fit_names_the_third_data_variable) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(20, [](double x, double y, double z) {
                    return Row{x, y, z, x};
                  }));
  const Outcome outcome = workspace.script(R"(fem define mesh;c box size 1,1,1 cells 1,1,1
fem import data;points sheet
fem define xi;c contain
fem define fit;c
fem define fit;w;fit
fem define fit;r
fem fit
fem list data statistics
)");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.number("max error") < 1e-14);
  BOOST_TEST(mentions(workspace.read("fit.ipfit"),
                      " Specify fibre var# to be fitted for var 1 of fit var 1 [1]: 3\n"
                      " Specify data var# to be fitted for var 1 of fit var 1 [3]: 3\n"));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_fitted_is_refused_with_its_line) {
  const Workspace workspace;
  const auto edited = [&](std::string_view from, std::string_view to) {
    return fitted(workspace, replaced(field_fit, from, to));
  };
  BOOST_TEST(failed_with(edited("nonlinear [1]: 1", "nonlinear [1]: 2"), "A nonlinear fit"));
  BOOST_TEST(failed_with(edited("energy\n    1", "energy\n    3"), "strain energy"));
  BOOST_TEST(failed_with(edited("coefficients [N]? N", "coefficients [N]? Y"), "Coupling"));
  BOOST_TEST(failed_with(edited("0.90D+01", "-9"), "fit.ipfit:20"));
  BOOST_TEST(failed_with(edited("[EXIT]: all", "[EXIT]: 0"),
                         "Element 1 is in the fit, but has no smoothing weights"));
  BOOST_TEST(failed_with(edited("fit var 2 [2]:\n", "fit var 2 [2]: 5\n"), "Field variable 5"));
}

BOOST_AUTO_TEST_SUITE_END()
