#include "fem/dofs/constraints.hpp"

#include <boost/test/unit_test.hpp>

using namespace femish;

namespace {

using Numbers = std::vector<double>;

// u1 = 2 u0 and u2 = -u1 share an unknown, u3 is free, and u4 = 3 u5 follows a fixed value.
Constraints chain() {
  Constraints constraints(6);
  constraints.tie(2, 1, -1);
  constraints.tie(1, 0, 2);
  constraints.tie(4, 5, 3);
  constraints.fix(5, 1);
  constraints.fix(5, 7);
  constraints.close();
  return constraints;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(constraints_test)

BOOST_AUTO_TEST_CASE(tied_dofs_share_an_unknown_or_a_fixed_value) {
  const Constraints constraints = chain();
  BOOST_TEST(constraints.unknown_count() == 2);
  Numbers values(6);
  constraints.expand(Numbers{1, 5}, values);
  constraints.put_fixed_values(values);
  BOOST_TEST(values == (Numbers{1, 2, -2, 5, 21, 7}), boost::test_tools::tolerance(1e-15)
                                                          << boost::test_tools::per_element());
  BOOST_TEST(constraints.reduced(Numbers{1, 10, 100, 4, 9, 9}) == (Numbers{-179, 4}));
}

BOOST_AUTO_TEST_CASE(a_matrix_is_reduced_on_both_sides) {
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < 6; ++i) {
    for (Index j = 0; j < 6; ++j) entries.push_back({i, j, 10.0 * i + j});
  }
  const CompressedRowMatrix rows = compress(6, 6, entries);
  // With t = (1, 2, -2): sum t = 1, and sum t_i i = -2.
  const Array<double> expected{-22, -17, 28, 33};
  BOOST_TEST((chain().reduced(rows).values == expected));
  BOOST_TEST((chain().reduced(to_blocks(rows, 2)).values == expected));
}

BOOST_AUTO_TEST_CASE(contradictions_and_omissions_are_held) {
  Constraints constraints(5);
  constraints.tie(1, 0, 1);
  constraints.tie(0, 1, -1);
  constraints.close(std::vector<Index>{4, 1, 2});
  BOOST_TEST(constraints.unknown_count() == 2);
  BOOST_TEST(constraints.dof_of(0) == 4);
  BOOST_TEST((constraints.is_fixed(0) && constraints.is_fixed(1) && constraints.is_fixed(3)));
}

BOOST_AUTO_TEST_SUITE_END()
