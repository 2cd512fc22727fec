#define BOOST_TEST_MODULE femish
#define BOOST_TEST_NO_MAIN
#include <boost/test/unit_test.hpp>
#include <iostream>

#include "support/skip.hpp"

namespace {

constexpr int skipped_status = 77;  // SKIP_RETURN_CODE in CMakeLists.txt
bool any_skipped = false;

}  // namespace

void femish::testing::skip(std::string_view reason) {
  std::cout << boost::unit_test::framework::current_test_case().full_name()
            << " is skipped: " << reason << '\n';
  any_skipped = true;
}

int main(int argc, char** argv) {
  const int status = boost::unit_test::unit_test_main(&init_unit_test, argc, argv);
  return status == 0 && any_skipped ? skipped_status : status;
}
