// A mistake among a command's options must not compute something else.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

const std::string rod = mesh("line size 2 cells 2") + R"(fem group elements 1 as copper
fem define equation;c poisson
fem define initial;c fix 0 nodes xmin
fem define initial;c fix 1 nodes xmax
)";
const std::string reaction = "fem solve\nfem evaluate reactions nodes xmax\n";
const std::string block = mesh("box size 1,1,1 cells 1,1,1") + R"(fem define equation;c elasticity
fem define material;c young 1 poisson_ratio 0.3
fem define initial;c fix 0 nodes xmin
fem solve
fem update field from geometry
)";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(options_test, Workspace)

BOOST_AUTO_TEST_CASE(a_slip_in_one_of_our_forms_is_an_error_that_changes_nothing) {
  for (const auto& [command, complaint] : Cases{
           {"define material;c conductivity 400 elemnts copper", "one is \"elements\""},
           {"define material;c conductivity 400 elme 1", "one is \"elements\""},
           {"define material;c conductivity 400 heat_source 1", "one is \"source\""},
           {"define material;c conductivity 400 in copper", "\"copper\""},
           {"define material;c conductivity 400 nodes 1", "\"nodes\""},
           {"define material;c conductivity 400 2", "\"2\""},
           {"define material;c source 2 * x", "quotes"},
           {"define material;c source 2 -x", "quotes"},
           {"define material;c source 2 source 3", "repeated"},
           {"define material;c source 2;conductivity", "qualifier"},
           {"define initial;c fix 5 x nodes xmin", "\"x\""},
           {"define initial;c fix 5 ux nodes xmin", "goes after \"component\""},
           {"define initial;c fix 5 nodes xmin xmax", "\"xmax\""},
           {"define initial;c fix 5 nodes xmin fix 6 nodes xmax", "repeated"},
           {"define mesh;c line size 1 cells 2 line3", "goes after \"shape\""},
           {"define equation;c laplace five_piont", "one is \"five_point\""},
           {"define solve;c direct", "goes after \"method\""},
           {"cancel initial 2", "\"2\""},
           {"cancel initial hot", "\"hot\""},
           {"evaluate reactions faces xmax", "\"faces\""},
           {"renumber rcn", "one is \"rcm\""},
           {"merge nodes 1.5", "\"1.5\""},
       }) {
    const Outcome outcome = pipe(fmt::format("{}fem {}\n{}", rod, command, reaction));
    BOOST_TEST_CONTEXT(command) {
      BOOST_TEST(failed_with(outcome, "Error: >>"));
      BOOST_TEST(mentions(outcome.err, complaint));
      BOOST_TEST(outcome.number("reaction") == 0.5, boost::test_tools::tolerance(1e-12));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_word_that_changes_nothing_only_warns) {
  for (const std::string rest : {"W/mK", "W", "// a remark", "please", "conductivity 4", "all"}) {
    const Outcome outcome =
        script(fmt::format("{}fem define material;c conductivity 4 {}\n{}", rod, rest, reaction));
    BOOST_TEST(outcome.status == 0, outcome.err);
    BOOST_TEST(mentions(outcome.err, "Warning: "));
    BOOST_TEST(outcome.number("reaction") == 2, boost::test_tools::tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(an_option_that_only_cm_has_is_refused_by_name) {
  for (const auto& [command, option] : Cases{
           {"update nodes scale_factor", "scale_factor"},
           {"update nodes derivative 1 linear in 1", "in"},
           {"update solution depvar 3 substitute field", "depvar"},
           {"update solution depvar 1 substitute field", "depvar"},
           {"update solution niy 4 substitute field", "niy"},
           {"update solution substitute field 2", "2"},
           {"update field 3 add solution", "3"},
           {"update field 1 substitute geometry", "1"},
           {"update field substitute geometry y", "y"},
           {"update field substitute constant 0", "constant"},
           {"update field substitute solution force", "force"},
           {"update geometry x from field", "x"},
           {"update xi points xmin faces xmax", "points"},
           {"define materials;d cell", "cell"},
           {"define data;c fill_volume spacing 5", "fill_volume"},
           {"define xi;w coupled_nodes", "coupled_nodes"},
           {"list nodes solution using fit", "using"},
           {"export gauss offset_elem 100", "offset_elements"},
       }) {
    const Outcome outcome = script(fmt::format("{}fem {}\n", block, command));
    BOOST_TEST(failed_with(outcome, "Error: >>\"" + option + "\""));
    BOOST_TEST(mentions(outcome.err, "is a CMISS option that is not implemented"));
  }
}

BOOST_AUTO_TEST_CASE(such_an_option_passes_where_it_asks_for_what_is_done) {
  const Outcome outcome = script(rod + R"(fem solve
fem update field 1 substitute geometry x
fem update solution niy 1 depvar 1 substitute field 1 using solve
fem evaluate solution at 1.5 quantity u
)");
  BOOST_TEST(outcome.status == 0, outcome.err);
  BOOST_TEST(outcome.number("u") == 1.5, boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_group_name_before_a_stray_word_is_an_option_too_as_in_cm) {
  script(block + "fem export nodes;both as field block\nfem export nodes;name as field\n");
  BOOST_TEST(mentions(read("both.exnode"), "deformed"));
  BOOST_TEST(omits(read("name.exnode"), "deformed"));
}

BOOST_AUTO_TEST_CASE(one_letter_names_cms_commonest_options) {
  BOOST_TEST(failed_with(script(rod + "fem solve c 2\n"), "Define an equation first"));
  BOOST_TEST(succeeded(script(rod + "fem export elements;rod a wire\n")));
  BOOST_TEST(mentions(read("rod.exelem"), "Group name: wire"));
}

BOOST_AUTO_TEST_CASE(a_name_may_hold_quotes) {
  BOOST_TEST(succeeded(script(rod + R"(fem export nodes;"a\"b"
fem export nodes;'say "c" now'
$name = "d=e"
fem export nodes;$name
cmiss('fem export nodes;"f\"g\"" as rod')
cmiss('fem export nodes;"h\" as "rod"')
fem export nodes;"i\\"
)")));
  for (const std::string name : {"a\"b", "say \"c\" now", "d=e", "f\"g\"", "h\\", "i\\"})
    BOOST_TEST(exists(name + ".exnode"), name);
}

BOOST_AUTO_TEST_SUITE_END()
