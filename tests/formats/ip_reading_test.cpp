#include <boost/test/unit_test.hpp>

#include "support/ip_text.hpp"
#include "support/workspace.hpp"

using namespace femish::testing;

namespace {

// Reads a basis whose last menu has this in place of its answer, and writes the basis out again.
Outcome basis_answered(const Workspace& workspace, const std::string& lines) {
  const std::string text = ipbase({{"5"}});
  workspace.write("in.ipbase", text.substr(0, text.rfind('\n', text.rfind('1')) + 1) + lines);
  return workspace.script("fem define bases;r;in\nfem define bases;w;out\n");
}

double last_choice(const Workspace& workspace) {
  return numbers_in(workspace.read("out.ipbase")).back();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(ip_reading_test)

BOOST_AUTO_TEST_CASE(colour_codes_are_ignored) {
  const Workspace workspace;
  for (const std::string answer :
       {"\033[32m    5\033[0m\n", "    \033[01;31m\033[K5\033[m\033[K", "\033[0m\n    5\n"}) {
    BOOST_TEST_REQUIRE(succeeded(basis_answered(workspace, answer)));
    BOOST_TEST(last_choice(workspace) == 5);
  }
}

BOOST_AUTO_TEST_CASE(a_script_keeps_its_colour_codes) {
  BOOST_TEST(mentions(Workspace().script("print \"\033[32mgreen\\n\";\n").out, "\033[32mgreen"));
}

BOOST_AUTO_TEST_CASE(a_menu_takes_its_default_silently_only_if_it_has_no_answer) {
  const Workspace workspace;
  BOOST_TEST_REQUIRE(succeeded(basis_answered(workspace, "\n")));
  BOOST_TEST(last_choice(workspace) == 6);
  BOOST_TEST_REQUIRE(succeeded(basis_answered(workspace, " ! note: arc length\n    5 ! was: 1\n")));
  BOOST_TEST(last_choice(workspace) == 5);

  BOOST_TEST(failed_with(basis_answered(workspace, "    5 (was: 1)\n"), "not a valid answer"));
  BOOST_TEST(mentions(basis_answered(workspace, " # note: arc length\n    5\n").err,
                      "The last menu takes its default"));
}

BOOST_AUTO_TEST_SUITE_END()
