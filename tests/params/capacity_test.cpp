#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"
#include "support/skip.hpp"

using namespace femish::testing;

namespace {

const std::string plate = mesh("rectangle size 1,1 cells 25,11");

/// 5 x 4 nodes, of which 3 x 2 are free. A line of n nodes couples 3n - 2 pairs.
const std::string small_solve = mesh("rectangle size 1,1 cells 4,3") + unit_source + solve_and_list;
const std::map<std::string, long> small_solve_needs{
    {"NPM", 20},       {"NP_R_M", 20},   {"NEM", 12},       {"NE_R_M", 12},   {"NBM", 1},
    {"NBFM", 1},       {"NIM", 2},       {"NJM", 2},        {"NKM", 1},       {"NNM", 4},
    {"NSM", 4},        {"NGM", 4},       {"NYM", 20},       {"NY_R_M", 20},   {"NYROWM", 20},
    {"NOM", 6},        {"NZ_GK_M", 130}, {"NISC_GKM", 130}, {"NISR_GKM", 21}, {"NZ_GKK_M", 28},
    {"NISC_GKKM", 28}, {"NISR_GKKM", 7}};

struct CapacityWorkspace : Workspace {
  Outcome with_parameters(const std::string& settings, const std::string& text) const {
    write("limits.ippara", settings);
    return script(text, {"-parameters", "limits"});
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(capacity_test, CapacityWorkspace)

BOOST_AUTO_TEST_CASE(running_out_gives_one_error_with_every_shortfall) {
  write("plate.com", "# A plate\n\n" + plate);
  const Outcome outcome = run({.arguments = {"plate.com"}});
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(outcome.err ==
             R"(Error: >>Increase NP_R_M>IPMESH1>IPMESH>DEMESH>FEMA>FEM>SYNTAX>PARSE
  plate.com:3: fem define mesh;c rectangle size 1,1 cells 25,11
  NP_R_M is 200, needs 312 (nodes in a region)
  NPM is 200, needs 312 (highest node number)
  NE_R_M is 120, needs 275 (elements in a region)
  NEM is 120, needs 275 (highest element number)
  To fix: fem define parameters;w;NAME required, then read that file; or: set capacity grow
)");
}

BOOST_AUTO_TEST_CASE(the_listing_shows_the_need_and_the_required_file_meets_it) {
  const Outcome outcome =
      pipe(mesh("line size 1 cells 2") + plate + "fem list mesh\nFEM list parameters np\n" +
           "FEM define parameters;w;more required\nFEM define parameters;r;more\n" + plate +
           "fem list mesh\n");
  BOOST_TEST(mentions(outcome.out, " NP_R_M =       200 NPNODE(0,0..nr) =       312       312\n"));
  BOOST_TEST(agree(outcome.numbers("nodes"), {3, 312}, 0));
  const std::map<std::string, long> required = parameter_values(read("more.ippara"));
  BOOST_TEST(required.at("NPM") == 312);
  BOOST_TEST(required.at("NEM") == 275);
  BOOST_TEST(required.at("NYM") == 450);
}

BOOST_AUTO_TEST_CASE(editing_the_file_meets_the_need) {
  script("FEM define parameters;w;mine\n");
  const std::string edited =
      replaced(replaced(read("mine.ippara"), " 200\n", " 312\n"), " 120\n", " 275\n");
  BOOST_TEST(with_parameters(edited, plate + "fem list mesh\n").number("nodes") == 312);
}

BOOST_AUTO_TEST_CASE(each_limit_is_enforced_exactly) {
  std::string exact;
  for (const auto& [name, need] : small_solve_needs) {
    exact += fmt::format("{} = {}\n", name, need);
    const Outcome outcome = with_parameters(fmt::format("{} = {}\n", name, need - 1), small_solve);
    BOOST_TEST(failed_with(outcome, fmt::format("Error: >>Increase {}>", name)));
    BOOST_TEST(mentions(outcome.err, fmt::format("{} is {}, needs {} ", name, need - 1, need)));
  }
  BOOST_TEST(succeeded(with_parameters(exact, small_solve)));
}

BOOST_AUTO_TEST_CASE(a_solve_lists_the_shortfalls_of_both_matrices) {
  const Outcome outcome = with_parameters("NZ_GK_M = 1\nNZ_GKK_M = 1\nNOM = 1\n", small_solve);
  for (const char* line :
       {"NZ_GK_M is 1, needs 130", "NZ_GKK_M is 1, needs 28", "NOM is 1, needs 6"}) {
    BOOST_TEST(failed_with(outcome, line));
  }
}

BOOST_AUTO_TEST_CASE(each_storage_counts_against_the_matrix_limits) {
  const auto in_storage = [](const std::string& storage) {
    return replaced(small_solve, "fem solve",
                    "fem define solve;c storage " + storage + "\nfem solve");
  };
  BOOST_TEST(failed_with(with_parameters("NISR_GKM = 129\n", in_storage("row_column")),
                         "NISR_GKM is 129, needs 130"));
  for (const std::string name : {"NZ_GK_M", "NISC_GKM", "NISR_GKM", "NZ_GKK_M"}) {
    BOOST_TEST(
        failed_with(with_parameters(name + " = 1\n", in_storage("stripes")), "Increase " + name));
  }
}

BOOST_AUTO_TEST_CASE(files_and_renumbering_are_guarded_too) {
  script(mesh("rectangle size 1,1 cells 4,3") + geometry_files('w', "grid") + unit_source +
         "fem export matrix;grid\n");
  const std::string reading = geometry_files('r', "grid");
  BOOST_TEST(failed_with(with_parameters("NP_R_M = 19", reading), "Increase NP_R_M>IPNODE>DENODE"));
  BOOST_TEST(failed_with(with_parameters("NEM = 11", reading), "Increase NEM>IPELEM>DEELEM"));
  BOOST_TEST(failed_with(with_parameters("NGM = 3", reading), "Increase NGM>"));
  BOOST_TEST(
      failed_with(with_parameters("NZ_GK_M = 129", "fem import matrix;grid\n"), "needs 130"));
  BOOST_TEST(failed_with(script(reading + "fem renumber mesh node_offset 181\n"),
                         "NPM is 200, needs 201"));
}

BOOST_AUTO_TEST_CASE(a_switch_that_is_off_says_so) {
  BOOST_TEST(failed_with(with_parameters("USE_SPARSE = 0\n", small_solve), "Set USE_SPARSE to 1"));
}

BOOST_AUTO_TEST_CASE(the_minimal_file_is_just_enough) {
  script(small_solve + "fem define parameters;w;least minimal\n");
  const std::map<std::string, long> minimal = parameter_values(read("least.ippara"));
  for (const auto& [name, need] : small_solve_needs) {
    BOOST_TEST(minimal.at(name) == need, name << " is " << minimal.at(name));
  }
  BOOST_TEST(minimal.at("USE_GRID") == 0);
  BOOST_TEST(succeeded(script(small_solve, {"-parameters", "least"})));
}

BOOST_AUTO_TEST_CASE(growth_lifts_the_limits_until_they_are_fixed_again) {
  write("tiny.ippara", "NPM = 1\nNZ_GK_M = 0\n");
  const Outcome outcome =
      pipe("set capacity grow\nfem define parameters;r;tiny\n" + plate + unit_source +
           solve_and_list + "set capacity fixed\n" + mesh("rectangle size 1,1 cells 25,12"));
  BOOST_TEST(outcome.number("dofs") == 312);
  BOOST_TEST(failed_with(outcome, "NPM is 312, needs 338"));
  BOOST_TEST(succeeded(script(plate, {"--grow"})));
}

BOOST_AUTO_TEST_CASE(reading_reserves_address_space_but_uses_no_memory) {
  write("generous.ippara", "NZ_GK_M = 250000000\n");
  const Outcome outcome = script(R"(
sub report { print " kilobytes = ", `cat /proc/$$/status` =~ /VmSize:\s*(\d+)/, "\n" }
report()
fem define parameters;r;generous
report()
fem list parameters memory
)");
  const Vector kilobytes = outcome.numbers("kilobytes");
  BOOST_TEST(outcome.number("GK reserved") == 2e9);
  BOOST_TEST(1024 * (kilobytes.at(1) - kilobytes.at(0)) > 1.99e9);
  if (!is_sanitized) BOOST_TEST(outcome.peak_megabytes < 50);
}

BOOST_AUTO_TEST_CASE(no_command_changes_the_reservation) {
  std::string text = "fem list parameters memory\n";
  for (const std::string& line :
       split(small_solve +
                 "fem renumber rcm\nfem define solve;c storage stripes\nfem solve\n"
                 "fem define solve;c storage row_column\nfem solve\nfem export matrix;k GKK\n"
                 "fem change nodes map y x\nfem import matrix;k\nfem renumber\n" +
                 geometry_files('w', "grid") + geometry_files('r', "grid") + "fem reallocate\n",
             '\n')) {
    text += line + "\nfem list parameters memory\n";
  }
  const Outcome outcome = script(text);
  BOOST_TEST_REQUIRE(succeeded(outcome));
  const Vector reserved = outcome.numbers("total reserved");
  BOOST_TEST(agree(reserved, Vector(reserved.size(), reserved.at(0)), 0));
  BOOST_TEST(outcome.numbers("GK in use").at(5) == 130 * sizeof(double));
}

BOOST_AUTO_TEST_SUITE_END()
