// What passes between Perl and the commands: results, numbers and modules.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"
#include "support/skip.hpp"

using namespace femish::testing;

namespace {

const std::string solved_rod = mesh("line size 1 cells 1") + R"(fem define equation;c laplace
fem define initial;c fix x nodes boundary
fem solve
)";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(variables_test, Workspace)

BOOST_AUTO_TEST_CASE(a_command_that_fails_undefines_its_results_and_no_others) {
  for (const std::string failure : {
           "eval { fem evaluate solution at 2 variable b }",
           "eval { fem evaluate solution variable b at }",
           "eval { fem eval sol at 0.5 elemnts 1 var b }",
           "eval { fem evaluate solution at $unset variable b }",
           "eval { fem evaluate solution at 1/0 variable b }",
           "eval { fem evaluate solution;absent/file at 0.5 variable b }",
           "cmiss('fem evaluate solution variable b at \"1')",
       }) {
    const Outcome outcome = script(fmt::format(R"({}fem evaluate solution at 0.25 variable a
fem evaluate integral
$b = 7
{}
print " kept = ", join(',', grep {{ defined ${{$_}} }} qw(U FLUX_X b a INTEGRAL)), "\n"
)",
                                               solved_rod, failure));
    BOOST_TEST(outcome.value("kept") == "a,INTEGRAL", failure << " kept " << outcome.value("kept"));
  }
}

BOOST_AUTO_TEST_CASE(every_kind_of_result_is_undefined) {
  const Outcome outcome = script(solved_rod + R"(fem evaluate reactions
fem evaluate error x
fem list elements total
$CONVERGED = $CONVERGENCE_RATIO = $CAVITY_VOLUME = $INTEGRAL = $FREQUENCY_1 = 1
cmiss("fem $_ region 9") for 'evaluate reactions', 'list elements', 'list cavity', 'list modal'
cmiss("fem $_ region 9") for 'evaluate integral', 'solve'
fem evaluate error 0
@names = qw(REACTION LOAD MESH_VOLUME CAVITY_VOLUME FREQUENCY_1 INTEGRAL CONVERGENCE_RATIO)
print " kept = ", join(',', grep { defined ${$_} } @names, qw(RELATIVE_ERROR L2_ERROR)), "\n"
print " converged = $CONVERGED\n"
)");
  BOOST_TEST(outcome.value("kept") == "L2_ERROR");
  BOOST_TEST(outcome.value("converged") == "0");
}

BOOST_AUTO_TEST_CASE(numbers_reach_commands_with_a_point_under_any_locale) {
  if (!std::filesystem::exists("/usr/share/i18n/locales/de_DE"))
    return skip("Debian's locales package is not installed");
  const std::string locales = directory();
  run({.arguments = {"-i", "de_DE", "-f", "ISO-8859-1", locales + "/de_DE"},
       .program = "/usr/bin/localedef"});
  const auto in_german = [&](const std::string& text) {
    write("german.com", "use locale;\n$v = 0.25; @v = ($v)\n" + solved_rod + text);
    return run({.arguments = {"german", "--quiet"},
                .environment = {{"LOCPATH", locales}, {"LC_ALL", "de_DE"}}});
  };
  const Outcome outcome = in_german(R"(print " own = $v\n"
fem evaluate solution at $v
fem evaluate solution at $U,0
fem evaluate solution at 1/4
fem evaluate solution at @v
fem evaluate solution at "$v*1"
fem evaluate solution at $v*pi/pi
fem evaluate solution at sprintf('%.2f',$v) if 1
cmiss("fem evaluate solution at $v,0") or die
)");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.value("own") == "0,25");
  BOOST_TEST(outcome.values("u") == Words(8, "0.25"), boost::test_tools::per_element());
  for (const std::string text : {"$s = \"$v\"\nfem evaluate solution at $s\n",
                                 "$s = \"fem evaluate solution at $v\"\ncmiss($s)\n"})
    BOOST_TEST(mentions(in_german(text).err, "decimal mark"));
}

BOOST_AUTO_TEST_CASE(modules_are_found_in_the_working_directory_and_beside_the_script) {
  write("Here.pm", "package Here; sub n { 1 } 1;");
  write("job/Beside.pm", "package Beside; sub n { 2 } 1;");
  write("job/values.pl", "$value = 3;");
  write("job/inner/values.pl", "$value = 4;");
  write("job/inner/run.com", "require 'values.pl'\nprint $value\n");
  write("job/run.com", R"(use Here; use Beside;
print Here::n(), Beside::n()
read commands;inner/run
chdir '/'
do 'values.pl'
print $value
)");
  const Outcome outcome = run({.arguments = {"job/run", "--quiet"}});
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.out == "1243");
  BOOST_TEST(pipe("use Here;\nprint Here::n()\n").out == "1");
}

BOOST_AUTO_TEST_SUITE_END()
