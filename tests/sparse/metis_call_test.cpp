#include "sparse/metis_call.hpp"

#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <csignal>
#include <numeric>
#include <vector>

#include "core/interrupt.hpp"
#include "support/failure.hpp"

using namespace femish;
using namespace femish::testing;

namespace {

volatile std::sig_atomic_t termination_count = 0;

}  // namespace

BOOST_AUTO_TEST_SUITE(metis_call_test)

BOOST_AUTO_TEST_CASE(a_sigterm_that_metis_caught_is_passed_on) {
  constexpr int metis_error = -4;
  const auto usual = std::signal(SIGTERM, [](int) { termination_count = termination_count + 1; });
  call_metis([] {
    std::signal(SIGTERM, SIG_IGN);
    return metis_error;
  });
  std::signal(SIGTERM, usual);
  BOOST_TEST(termination_count == 1);
}

BOOST_AUTO_TEST_CASE(a_long_call_hands_back_its_answer) {
  std::vector<Index> answer(100'000);
  const auto count_up = [](std::span<Index> own) {
    std::iota(own.begin(), own.end(), 0);
    return getpid();
  };
  BOOST_TEST(call_metis_apart(count_up, answer) != getpid());
  BOOST_TEST(answer == first_indices(100'000));
}

BOOST_AUTO_TEST_CASE(ctrl_c_does_not_wait_for_it) {
  request_interrupt();
  const std::string report =
      failure_of([] { call_metis_apart([](std::span<Index>) { return pause(); }, {}); });
  clear_interrupt();
  BOOST_TEST(contains(report, "Interrupted"));
}

BOOST_AUTO_TEST_SUITE_END()
