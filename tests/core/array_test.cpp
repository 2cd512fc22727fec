#include "core/array.hpp"

#include <boost/test/unit_test.hpp>

using namespace femish;

BOOST_AUTO_TEST_SUITE(array_test)

BOOST_AUTO_TEST_CASE(a_reserved_array_moves_only_if_a_draft_outgrows_it) {
  ReservedArray<double> array;
  array.reserve(1000);
  const double* const address = array.data();
  for (const std::size_t size : {10, 1000, 0, 500}) {
    array = ReservedArray<double>(size, 1.5);
    BOOST_TEST(array.size() == size);
    BOOST_TEST(array.data() == address);
  }
  array = ReservedArray<double>(1001, 2.5);
  BOOST_TEST(array.at(1000) == 2.5);
}

BOOST_AUTO_TEST_SUITE_END()
