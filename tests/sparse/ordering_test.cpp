#include "sparse/ordering.hpp"

#include <boost/test/unit_test.hpp>
#include <numeric>

#include "sparse/model_matrices.hpp"
#include "sparse/pierced_grid.hpp"
#include "support/failure.hpp"

using namespace femish;
using namespace femish::testing;
using boost::test_tools::per_element;

namespace {

using Numbers = std::vector<Index>;

bool is_numbering(Numbers numbers, Index count) {
  Numbers expected(count);
  std::iota(expected.begin(), expected.end(), 0);
  std::sort(numbers.begin(), numbers.end());
  return numbers == expected;
}

GridMatrix melhems_example(int colours) {
  return grid_matrix({4, 7, {{2, 3, 3, 5}, {4, 4, 3, 4}}}, "FE4", colours);
}

/// Node numbers from 1, top line first, with 0 where there is no node.
Numbers picture_of(const GridMatrix& grid) {
  Numbers numbers;
  for (Index line = 7; line >= 0; --line) {
    for (Index column = 0; column < 5; ++column) numbers.push_back(grid.row_at(column, line) + 1);
  }
  return numbers;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(ordering_test)

BOOST_AUTO_TEST_CASE(grid_numberings_match_melhems_figure) {
  const Numbers column_wise{8,  16, 22, 29, 36, 7,  15, 21, 28, 35, 6,  14, 20, 27,
                            34, 5,  13, 0,  26, 33, 4,  12, 0,  0,  0,  3,  11, 19,
                            25, 32, 2,  10, 18, 24, 31, 1,  9,  17, 23, 30};
  const Numbers coloured{6,  14, 20, 27, 34, 3,  11, 18, 24, 31, 8,  16, 22, 29,
                         36, 5,  13, 0,  26, 33, 2,  10, 0,  0,  0,  7,  15, 21,
                         28, 35, 4,  12, 19, 25, 32, 1,  9,  17, 23, 30};
  BOOST_TEST(picture_of(melhems_example(1)) == column_wise, per_element());
  BOOST_TEST(picture_of(melhems_example(3)) == coloured, per_element());
}

BOOST_AUTO_TEST_CASE(offsets_are_the_published_ones) {
  const auto check = [](const GridMatrix& grid, const std::vector<Offset>& positive) {
    std::vector<Offset> expected{0};
    for (const Offset offset : positive) expected.insert(expected.end(), {offset, -offset});
    std::sort(expected.begin(), expected.end());
    BOOST_TEST(grid.offsets == expected, per_element());
  };
  check(grid_matrix({5, 10}, "FE4", 1), {1, 10, 11, 12});
  check(grid_matrix({5, 10}, "FE4", 3), {4, 7, 11, 15, 18});
  check(grid_matrix({10, 5}, "FE4", 3, true), {4, 7, 11, 15, 18});
  check(grid_matrix({5, 10}, "FE9", 5), {5, 10, 14, 19, 24, 29, 34, 38, 43, 48, 53, 58, 62, 67});
  check(grid_matrix({5, 10}, "FE6", 5), {5, 10, 14, 19, 24, 29, 34, 43, 48, 53, 58});
}

BOOST_AUTO_TEST_CASE(cuthill_mckee_takes_neighbours_by_degree) {
  const Numbers new_of_old = cuthill_mckee(melhems_example(1).matrix, 0);
  Index number = 0;
  for (const Index old : {1, 2, 9, 10, 3, 11, 17, 18, 19, 4, 12, 23}) {
    BOOST_TEST(new_of_old[old - 1] == number++);
  }
}

BOOST_AUTO_TEST_CASE(cuthill_mckee_restarts_at_the_least_degree) {
  // The edge 0-1, the path 3-2-4 and the lone node 5, each edge stored one way only.
  const CompressedRowMatrix pattern = compress(6, 6, {{0, 1, 1}, {2, 3, 1}, {4, 2, 1}});
  BOOST_TEST(cuthill_mckee(pattern, 1) == (Numbers{1, 0, 4, 3, 5, 2}), per_element());
  BOOST_TEST(contains(failure_of([&] { cuthill_mckee(pattern, 6); }), "from 1 to 6"));
}

BOOST_AUTO_TEST_CASE(reverse_cuthill_mckee_starts_at_the_periphery) {
  // The path 1..7, with the leaf 0 on its middle: least in degree and number, but not peripheral.
  std::vector<MatrixEntry> entries{{0, 4, 1}};
  for (Index node = 1; node < 7; ++node) entries.push_back({node, node + 1, 1});
  const Numbers new_of_old = reverse_cuthill_mckee(compress(8, 8, entries));
  BOOST_TEST(std::minmax(new_of_old[1], new_of_old[7]).first == 0);
  BOOST_TEST(std::minmax(new_of_old[1], new_of_old[7]).second == 7);
}

BOOST_AUTO_TEST_CASE(nested_dissection_numbers_a_separator_last) {
  // Two equal grids that meet in a single node.
  const GridMatrix grid = grid_matrix({24, 24, {{1, 12, 13, 24}, {13, 24, 1, 12}}}, "FE4", 1);
  const Numbers new_of_old = nested_dissection(grid.matrix);
  BOOST_TEST(new_of_old[grid.row_at(12, 12)] == grid.matrix.row_count - 1);
  BOOST_TEST(nested_dissection(grid.matrix) == new_of_old);
}

BOOST_AUTO_TEST_CASE(any_square_pattern_can_be_renumbered) {
  for (const Index order : {0, 1, 2, 30, 400}) {
    for (const Index draws : {0, order / 2, 4 * order}) {
      CompressedRowMatrix pattern = random_matrix(order, draws, order, 7);
      pattern.values.clear();
      for (const Numbers& new_of_old :
           {cuthill_mckee(pattern, order / 2), reverse_cuthill_mckee(pattern),
            nested_dissection(pattern)}) {
        BOOST_REQUIRE(is_numbering(new_of_old, order));
        const Envelope moved = envelope_of(permuted(pattern, new_of_old));
        BOOST_TEST(envelope_of(pattern, new_of_old).band == moved.band);
        BOOST_TEST(envelope_of(pattern, new_of_old).profile == moved.profile);
      }
    }
  }
  BOOST_TEST(contains(failure_of([] { reverse_cuthill_mckee(compress(2, 3, {})); }), "square"));
}

BOOST_AUTO_TEST_CASE(the_profile_covers_both_triangles) {
  const Envelope envelope = envelope_of(compress(5, 5, {{0, 3, 1}, {2, 1, 1}, {4, 2, 1}}));
  BOOST_TEST(envelope.band == 3 + 2 + 1);
  BOOST_TEST(envelope.profile == 1 + 3 + 2);
}

BOOST_AUTO_TEST_SUITE_END()
