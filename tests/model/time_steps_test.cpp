#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string insulated_rod = mesh("line size 1 cells 2") + "fem define equation;c diffusion\n";

// Its integral is 1.
const std::string pulse = "\"exp(-((t - 7)/0.05)^2) / (0.05*sqrt(pi))\"";

}  // namespace

BOOST_AUTO_TEST_SUITE(time_steps_test)

BOOST_AUTO_TEST_CASE(a_step_that_adapts_does_not_pass_over_a_pulse) {
  for (const std::string& load :
       {"fem define material;c source " + pulse, "fem define initial;c faces xmin flux " + pulse,
        "fem define initial;c nodes 2 force " + pulse,
        std::string("fem define material;c elements 2 source \"x > 0.5 && t > 6.5 && t < 6.55 ? 40 "
                    ": 0\"")}) {
    const Outcome outcome = growing_script(insulated_rod + load + R"(
fem define solve;c step_tolerance 1e-5 theta 0.5
fem solve to 10 delta_t 0.01
fem evaluate integral u
fem list solution
)");
    BOOST_TEST_INFO_SCOPE(load);
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(std::abs(outcome.number("integral") - 1) < 1e-3);
    BOOST_TEST(outcome.number("steps") < 1000);
  }
}

BOOST_AUTO_TEST_CASE(a_fixed_step_that_does_is_warned_of) {
  const std::string heated = insulated_rod + "fem define material;c source " + pulse + "\n";
  BOOST_TEST(mentions(growing_script(heated + "fem solve to 10 delta_t 2").err, "near t = 7"));
  BOOST_TEST(succeeded(growing_script(heated + "fem solve to 10 delta_t 0.03")));
  BOOST_TEST(succeeded(growing_script(
      insulated_rod +
      "fem define initial;c fix \"(t > 3) + sin(t)\" nodes 1\nfem solve to 10 delta_t 1")));
}

// u = t, and the source is undefined past t = 39.5.
BOOST_AUTO_TEST_CASE(an_error_keeps_the_steps_before_it) {
  const Workspace workspace;
  const Outcome outcome = workspace.pipe(insulated_rod + R"raw(
fem define material;c source "1 + 0 * sqrt(39.5 - t)"
fem define solve;c history rod
fem solve to 50 delta_t 1
fem list solution
fem define material;c source 1
fem define solve;c
fem solve restart to 50
fem list solution
)raw");
  BOOST_TEST(failed_with(outcome, "keeps the 39 time steps up to t = 39."));
  BOOST_TEST(agree(outcome.numbers("max u"), {39, 50}, 1e-12));
  BOOST_TEST(agree(outcome.numbers("steps"), {39, 11}, 0));
  BOOST_TEST(workspace.exists("rod.iphist"));
}

BOOST_AUTO_TEST_CASE(so_does_an_interruption) {
  const Outcome outcome = Workspace().pipe(insulated_rod + R"(
fem define material;c source 1
$parent = $$; if (!fork()) { select(undef, undef, undef, 0.5); kill 'INT', $parent; require POSIX; POSIX::_exit(0) }
fem solve to 1e8 delta_t 1
)");
  BOOST_TEST(mentions(outcome.err, "Interrupted"));
  BOOST_TEST(mentions(outcome.err, "The model keeps the"));
  BOOST_TEST(omits(outcome.err, "as it was"));
}

BOOST_AUTO_TEST_SUITE_END()
