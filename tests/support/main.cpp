#define BOOST_TEST_MODULE femish
#include <boost/test/unit_test.hpp>
