#include <boost/test/unit_test.hpp>

#include "model/fitting_cases.hpp"

using namespace femish::testing;

namespace {

const std::string box = "fem define mesh;c box size 2,1,1 cells 2,1,1\n";
const std::string three_points =
    "Scan\n 7 0.5 0.5 1.25 1 1 1\n 8, 1.5, 0.25, 1.5,\n 2 2 2\n 9 9 9 9 1 1 1\n";
const std::string projected =
    box + "fem define data;r;points\nfem define xi;c closest_face faces zmax max 2\n";

Outcome imported(const std::string& text, const std::string& options = "") {
  const Workspace workspace;
  workspace.write("points.csv", text);
  return workspace.script(box + "fem import data;points " + options + "\nfem list data\n");
}

Outcome defined(const std::string& text, const std::string& script = "fem define data;r;points\n") {
  const Workspace workspace;
  workspace.write("points.ipdata", text);
  return workspace.script(box + script);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(data_files_test)

BOOST_AUTO_TEST_CASE(ipdata_and_ipxi_are_written_in_cms_layout_and_read_back) {
  const Workspace workspace;
  workspace.write("points.ipdata", replaced(three_points, "9 9 9 9", "9 9 9 9.000001"));
  const Outcome first = workspace.script(
      projected + "fem define data;w;out\nfem define xi;w closest_face\nfem list data error\n");
  BOOST_TEST_REQUIRE(succeeded(first));
  BOOST_TEST(workspace.read("out.ipdata") ==
             " Data file\n"
             "    7     0.5000     0.5000     1.2500   1.00   1.00   1.00\n"
             "    8     1.5000     0.2500     1.5000   2.00   2.00   2.00\n"
             "    9     9.0000     9.0000   9.000001   1.00   1.00   1.00\n");
  BOOST_TEST(mentions(workspace.read("out.ipxi"),
                      "      2      2      6   0.5000000000000000E+00   0.2500000000000000E+00   "
                      "0.1000000000000000E+01\n      3      0"));
  const std::string listing =
      " Total number of data points defined =       3\n Xi positions calculated\n \n"
      " Number of data points in fit =       2\n Number of data points not projected =       1\n \n"
      " Average error           : 0.375000E+00 +/- 0.176777E+00\n"
      " Average absolute error  : 0.375000E+00 +/- 0.176777E+00\n"
      " Root mean squared error : 0.395285E+00\n";
  BOOST_TEST(mentions(first.out, listing));
  const std::string again = box + "fem define data;r;out\nfem define xi;r";
  BOOST_TEST(
      mentions(workspace.script(again + " closest_face\nfem list data error\n").out, listing));
  BOOST_TEST(failed_with(workspace.script(again), "closest_face"));
}

BOOST_AUTO_TEST_CASE(errors_are_listed_by_element_by_point_and_with_a_sign) {
  const Outcome outcome =
      defined(three_points, projected + "fem list data error by_elements full greater 0.3\n");
  BOOST_TEST(mentions(outcome.out,
                      " Element# :     2\n nd=       2 EDD(nd)=   0.500E+00\n"
                      " Number of data points in fit in element =        1\n"));
  BOOST_TEST(omits(outcome.out, "nd=       1"));

  // A fibre at 170 degrees is 10 degrees from one at 0.
  const Outcome fibres = defined("Fibres\n1 1 1 1 170 1 1 1 1\n2 0 0 0 30 1 1 1 1\n",
                                 "fem define data;r;points fibre degrees\nfem define xi;c contain\n"
                                 "fem define fit;c\nfem list data error\n");
  BOOST_TEST(mentions(fibres.out, " Fibre angles defined\n"));
  BOOST_TEST(mentions(fibres.out, " Average error           : -.174533E+00 +/- 0.493654E+00\n"));
}

BOOST_AUTO_TEST_CASE(a_doubtful_ipdata_is_never_read_silently) {
  BOOST_TEST(failed_with(defined("No weights\n1 0 0 0\n2 1 1 1\n3 1 0 1\n"), "fem import data"));
  BOOST_TEST(failed_with(defined("Commas\n1 0,5 0,5 0,5 1 1 1\n"), "decimal commas"));
  BOOST_TEST(failed_with(defined("Word\n1 0 zero 0 1 1 1\n"), "points.ipdata:2"));
  BOOST_TEST(failed_with(defined("Empty\n"), "no data points"));
  BOOST_TEST(mentions(defined("1 0 0 0 1 1 1\n2 0 0 0 1 1 1\n").err, "taken as the title"));
  BOOST_TEST(mentions(defined("Cut\n1 0 0 0 1 1 1\n2 0 0").err, "incomplete"));
  BOOST_TEST(
      mentions(defined("Field\n1 0 0 0 5 1 1 1 1\n").err, "2 more on this line are ignored"));
}

BOOST_AUTO_TEST_CASE(colour_codes_in_an_ipdata_or_ipxi_are_ignored) {
  const Workspace workspace;
  workspace.write("points.ipdata", "Scan\n 7 \033[32m0.5\033[0m 0.25 1 1 1 1\n");
  workspace.write("points.ipxi", "\033[32m1 2 0.5 0.25 1\033[0m\n");
  const Outcome outcome = workspace.script(
      box + "fem define data;r;points\nfem define xi;r\nfem list data statistics\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("max error"), {1}));
}

BOOST_AUTO_TEST_CASE(the_capacities_for_data_apply) {
  const Workspace workspace;
  workspace.write("points.ipdata", three_points);
  workspace.write("many.txt", scattered(1701, [](double x, double y, double z) {
                    return Row{x, y, z};
                  }));
  const Outcome full =
      workspace.pipe(box +
                     "fem define data;r;points\nfem import data;many\nfem list data statistics\n"
                     "fem define parameters;w;least minimal\n");
  BOOST_TEST(failed_with(full, "NDM is 1700, needs 1701"));
  BOOST_TEST(full.number("points") == 3);
  BOOST_TEST(mentions(workspace.read("least.ippara"), "(NDM)[1]:         3\n"));
  workspace.write("off.ippara",
                  replaced(workspace.read("least.ippara"), "USE_DATA      (0 or 1)[1]: 1",
                           "USE_DATA      (0 or 1)[1]: 0"));
  BOOST_TEST(failed_with(
      workspace.script("fem define parameters;r;off\n" + box + "fem define data;r;points\n"),
      "Set USE_DATA to 1"));
}

BOOST_AUTO_TEST_CASE(tables_are_read_as_spreadsheets_save_them) {
  for (const std::string text :
       {"1.5 -2 1200.25\n0 0 0\n", "2\n1.5\t-2\t1.20025E+03\r\n0\t0\t0",
        "\xEF\xBB\xBFx,y,z\r\n1.5,-2,1200.25\r\n,,\r\n0,0,0\r\n",
        "sep=;\nScan of 3 May;;\n\nX (mm);Y (mm);Z (mm)\n1,5;-2;1.200,25\n0;0;0\n",
        "\"z\",\"note\",\"y\",\"x\"\n\"1,200.25\",\"a, b\",\"\342\210\2222\",\"1.5\"\n0,,0,0\n",
        ",x,y,z\n0, 1.5, -2, 1200.25\n,x,y,z\n1, 0, 0, 0\n",
        "\033[32m1.5 -2 1200.25\033[0m\n0 0 0\n",
        "\033[1;31m\033[Kz,y,x\033[m\033[K\n1200.25,-2,1.5\n0,0,0\n",
        "Point cloud data\n1.5 -2 1200.25\n0 0 0\n",
        "point east north up\n1 1.5 -2 1200.25\n2 0 0 0\n",
        "# x y z\n1,5 -2 1200,25\n# the origin\n0 0 0\n",
        "name|x_mm|y_mm|z_mm|grey\n|mm|mm|mm|\napex|1.5|-2|1200.25|7\nbase|0|0|0|9\n"}) {
    const Outcome outcome = imported(text);
    BOOST_TEST_REQUIRE(succeeded(outcome), text << outcome.err);
    BOOST_TEST(outcome.number("data points") == 2);
    BOOST_TEST(agree(listed_numbers(outcome, "point 1"), {1, 1.5, -2, 1200.25, 1, 1, 1}));
  }
  BOOST_TEST(
      agree(listed_numbers(imported("id,t,x,y,z,weight\n40,7,1,2,3,0.5\n", "field"), "point 1"),
            {40, 1, 2, 3, 7, 0.5, 0.5, 0.5, 0.5}));
  BOOST_TEST(agree(listed_numbers(imported("9 1 2 3\n", "columns 4,3,2"), "point 1"),
                   {1, 3, 2, 1, 1, 1, 1}));
}

BOOST_AUTO_TEST_CASE(a_table_that_could_be_misread_is_refused) {
  BOOST_TEST(failed_with(imported("9 1 2 3\n"), "columns 2,3,4"));
  BOOST_TEST(failed_with(imported("1,n/a,3\n4,5,6\n7,8,9\n"), "points.csv:1"));
  BOOST_TEST(failed_with(imported("x,y,z\n1,2,3\n4,,6\n"), "nothing in column 2"));
  BOOST_TEST(failed_with(imported("x,y,z\n1,2,3\n4,5,5,6\n"), "4 cells"));
  BOOST_TEST(failed_with(imported("x,y,z\n1,2,3\n#DIV/0!,5,6\n"), "points.csv:3"));
  BOOST_TEST(
      failed_with(imported("x,y,z,a,b\n1,2,3,,\n1,2,3,4,5\n1,2,3,4,5\n", "field"), "points.csv:2"));
  BOOST_TEST(failed_with(imported("x,y,z\n"), "no rows of numbers"));
  BOOST_TEST(failed_with(imported("1,250\t2\t3\n"), "decimal comma"));
  BOOST_TEST(listed_numbers(imported("1,250\t2\t3\n", "decimal comma"), "point 1")[1] == 1.25);
  BOOST_TEST(listed_numbers(imported("1,250\t2\t3\n", "decimal point"), "point 1")[1] == 1250);
}

BOOST_AUTO_TEST_CASE(points_move_and_return_to_their_xi) {
  const Outcome outcome = defined(three_points, projected + R"(
fem change data rotate by 90 about 1,0,0 data 2
fem change data translate by 0,0,-1
fem list data
fem define data;c from_xi
fem list data
)");
  BOOST_TEST(mentions(outcome.out, " point 2 = label 8 at 0.75,0.5,0.5 weights 2,2,2\n"));
  BOOST_TEST(agree(listed_numbers(outcome, "point 2"), {8, 1.5, 0.25, 1, 1, 1, 1}));
  BOOST_TEST(agree(listed_numbers(outcome, "point 3"), {9, 9, 9, 8, 0, 0, 0}));
}

BOOST_AUTO_TEST_CASE(errors_are_exported_for_cmgui_and_for_meshio) {
  const Workspace workspace;
  workspace.write("points.ipdata", three_points);
  BOOST_TEST_REQUIRE(succeeded(workspace.script(
      projected + "fem export data;out as scan error number 2,3\nfem export data;out vtk\n")));
  BOOST_TEST(workspace.read("out.exdata") == R"( Group name: scan
 #Fields=2
 1) coordinates, coordinate, rectangular cartesian, #Components=3
   x.  Value index= 1, #Derivatives=0
   y.  Value index= 2, #Derivatives=0
   z.  Value index= 3, #Derivatives=0
 2) error, field, rectangular cartesian, #Components=3
   x.  Value index= 4, #Derivatives=0
   y.  Value index= 5, #Derivatives=0
   z.  Value index= 6, #Derivatives=0
 Node:     10008
   0.15000E+01  0.25000E+00  0.15000E+01
     0.000000000000000E+00    0.000000000000000E+00   -0.500000000000000E+00
 Node:     10009
   0.90000E+01  0.90000E+01  0.90000E+01
     0.000000000000000E+00    0.000000000000000E+00    0.000000000000000E+00
)");
  const Outcome read = workspace.run(
      {.arguments = {"-c",
                     "import meshio; m = meshio.read('out.vtu'); d = m.point_data\n"
                     "print(*m.points[1], *d['error'][1], *d['distance'], *d['element_number'])"},
       .program = "/usr/bin/python3"});
  BOOST_TEST(agree(numbers_in(read.out), {1.5, 0.25, 1.5, 0, 0, -0.5, 0.25, 0.5, 0, 1, 2, 0}));
}

BOOST_AUTO_TEST_SUITE_END()
