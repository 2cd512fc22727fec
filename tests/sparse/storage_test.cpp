#include <boost/test/unit_test.hpp>
#include <cmath>

#include "sparse/model_matrices.hpp"
#include "sparse/ordering.hpp"
#include "sparse/pierced_grid.hpp"
#include "sparse/triangular_solves.hpp"

using namespace femish;
using namespace femish::testing;
using boost::test_tools::per_element;

namespace {

using Vector = std::vector<double>;

std::vector<VectorUnit> available_units() {
  std::vector<VectorUnit> units{VectorUnit::portable, VectorUnit::avx2, VectorUnit::avx512};
  std::erase_if(units, [](VectorUnit unit) { return unit > widest_vector_unit(); });
  return units;
}

/// Their entries are short binary fractions, so that every check can be exact.
std::vector<CompressedRowMatrix> sample_matrices() {
  std::vector<CompressedRowMatrix> matrices;
  for (const Index order : {0, 1, 7, 8, 9, 61}) {
    for (const Index reach : {1, 5, 12, order}) {
      for (const Index draws : {0, 2 * order, 30 * order}) {
        matrices.push_back(random_matrix(order, draws, reach, order + reach));
      }
    }
  }
  const PiercedGrid cells{6, 30, {{3, 4, 5, 19}}};
  for (const std::string_view kind : {"FD5", "FE4", "FE6"}) {
    for (const int colours : {1, 3, 5})
      matrices.push_back(grid_matrix(cells, kind, colours).matrix);
  }
  matrices.push_back(permuted(matrices.back(), nested_dissection(matrices.back())));
  matrices.push_back(random_matrix(20'001, 100'000, 20, 1));  // enough for threads
  return matrices;
}

bool same_arrays(const MatrixArrays& a, const MatrixArrays& b) {
  return a.row_count == b.row_count && a.column_count == b.column_count &&
         a.row_index == b.row_index && a.column_index == b.column_index && a.values == b.values;
}

template <class Indices>
std::vector<Offset> from_one(const Indices& indices) {
  std::vector<Offset> numbers(indices.begin(), indices.end());
  for (Offset& number : numbers) ++number;
  return numbers;
}

/// Checks that `substitute(matrix, b, x, unit...)` recovers x from b = (I + T) x, in each storage.
template <class Substitute>
void check_substitution(const CompressedRowMatrix& triangle, Substitute substitute) {
  const Vector expected = small_integers(triangle.row_count);
  Vector b = plain_product(triangle, expected);
  for (Index row = 0; row < size_of(b); ++row) b[row] += expected[row];

  const auto check = [&](const auto& matrix, auto... unit) {
    Vector x(b.size(), NAN);
    substitute(matrix, b, x, unit...);
    BOOST_TEST(x == expected);
    x = b;
    substitute(matrix, x, x, unit...);
    BOOST_TEST(x == expected);
  };
  check(triangle);
  check(to_row_column(triangle));
  for (const VectorUnit unit : available_units()) check(to_stripes(triangle), unit);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(storage_test)

BOOST_AUTO_TEST_CASE(the_cmiss_wiki_example) {
  std::vector<MatrixEntry> entries;
  for (const int ij : {66, 12, 14, 23, 35, 36, 41, 53}) {
    entries.push_back({ij / 10 - 1, ij % 10 - 1, 1.0 * ij});
  }
  const CompressedRowMatrix rows = compress(6, 6, entries);
  const RowColumnMatrix pairs = to_row_column(rows);
  using Numbers = std::vector<Offset>;
  BOOST_TEST(from_one(rows.row_index) == (Numbers{1, 3, 4, 6, 7, 8, 9}), per_element());
  BOOST_TEST(from_one(rows.column_index) == (Numbers{2, 4, 3, 5, 6, 1, 3, 6}), per_element());
  BOOST_TEST(from_one(pairs.row_index) == (Numbers{1, 1, 2, 3, 3, 4, 5, 6}), per_element());
  BOOST_TEST(pairs.column_index == rows.column_index);

  const StripeMatrix stripes = to_stripes(rows);
  const Array<Index> layout{6, -3, 0b1000, -2, 0b10000, 0, 0b100000, 1, 0b11, 2, 0b100, 3, 0b101};
  BOOST_TEST(stripes.column_index == layout, per_element());
  BOOST_TEST(stripes.values == (Array<double>{41, 53, 66, 12, 23, 35, 14, 36}), per_element());
}

BOOST_AUTO_TEST_CASE(conversions_lose_nothing) {
  for (const CompressedRowMatrix& matrix : sample_matrices()) {
    BOOST_TEST(same_arrays(to_compressed_rows(to_row_column(matrix)), matrix));
    BOOST_TEST(same_arrays(to_compressed_rows(to_stripes(matrix)), matrix));
  }
}

BOOST_AUTO_TEST_CASE(stripe_arrays_can_be_sized_from_a_pattern) {
  for (CompressedRowMatrix& matrix : sample_matrices()) {
    StripeMatrix stripes = to_stripes(matrix);
    BOOST_TEST(stripes.entry_count() == matrix.entry_count());
    BOOST_TEST(size_of(stripes.row_index) <= matrix.row_count + 1);
    BOOST_TEST(size_of(stripes.column_index) <= 2 * matrix.entry_count() + stripes.slice_count());
    matrix.values.clear();
    std::fill(stripes.values.begin(), stripes.values.end(), 0.0);
    BOOST_TEST(same_arrays(to_stripes(matrix), stripes));
  }
}

BOOST_AUTO_TEST_CASE(a_regular_grid_needs_few_indices) {
  const Laplacian line = line_laplacian(21, 1);
  BOOST_TEST(to_stripes((line * line).stiffness).stripe_count() == 9);
  const StripeMatrix box = to_stripes((line * line * line).stiffness);
  BOOST_TEST(box.stripe_count() == 27);
  BOOST_TEST(size_of(box.column_index) < box.row_count / 2);
}

BOOST_AUTO_TEST_CASE(every_storage_multiplies) {
  for (const CompressedRowMatrix& matrix : sample_matrices()) {
    const Vector x = small_integers(matrix.row_count);
    const auto check = [&](const auto& stored, auto... unit) {
      Vector y(x.size(), NAN);
      multiply(stored, x, y, unit...);
      BOOST_TEST(y == plain_product(matrix, x));
    };
    check(matrix);
    check(to_row_column(matrix));
    for (const VectorUnit unit : available_units()) check(to_stripes(matrix), unit);
  }
}

BOOST_AUTO_TEST_CASE(a_matrix_too_large_for_the_cache_multiplies) {
  const Laplacian line = line_laplacian(70, 1, 6);  // its mass matrix holds whole numbers
  const CompressedRowMatrix matrix = (line * line * line).mass;
  const StripeMatrix stripes = to_stripes(matrix);
  const Vector x = small_integers(matrix.row_count);
  const Vector expected = plain_product(matrix, x);
  for (const Index misalignment : {0, 1}) {
    Vector y(x.size() + misalignment, NAN);
    multiply(stripes, x, std::span(y).subspan(misalignment));
    BOOST_TEST(std::equal(expected.begin(), expected.end(), y.begin() + misalignment));
  }
}

BOOST_AUTO_TEST_CASE(every_storage_substitutes) {
  for (const CompressedRowMatrix& matrix : sample_matrices()) {
    const CompressedRowMatrix lower = strictly_lower(matrix, 1);
    check_substitution(lower, [](auto&&... arguments) { substitute_forward(arguments...); });
    check_substitution(transposed(lower),
                       [](auto&&... arguments) { substitute_back(arguments...); });
  }
}

BOOST_AUTO_TEST_CASE(three_colours_make_the_slices_independent) {
  const PiercedGrid cells{7, 40, {{3, 5, 10, 18}}};
  const StripeMatrix coloured = to_stripes(grid_matrix(cells, "FE4", 3).matrix);
  BOOST_TEST(independent_slice_count(coloured) == coloured.slice_count());
  BOOST_TEST(independent_slice_count(to_stripes(grid_matrix(cells, "FE4", 1).matrix)) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
