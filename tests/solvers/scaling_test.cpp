// Stiff rows, and matrices in ill-matched units, under every method.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "sparse/compressed_row.hpp"
#include "support/workspace.hpp"

using namespace femish;
using namespace femish::testing;
namespace tt = boost::test_tools;

namespace {

const Words every_method{"direct", "profile", "profile format slab", "gmres", "cg"};

std::string poisson_on_square(int cells) {
  return fmt::format(
      "set capacity grow\nfem define mesh;c rectangle size 1,1 cells {0},{0}\n"
      "fem define equation;c poisson\n",
      cells);
}

std::string solve_by(const std::string& method) {
  return "fem define solve;c method " + method + "\nfem solve\n";
}

// Each problem is tried with the methods that take it, and on a finer mesh with multigrid.
std::vector<std::pair<int, std::string>> trials() {
  std::vector<std::pair<int, std::string>> all{
      {240, "auto"}, {40, "cg storage stripes"}, {40, "cg storage row_column"}};
  for (const std::string& method : every_method) all.emplace_back(40, method);
  return all;
}

struct ScalingWorkspace : Workspace {
  // Writes R A C and the load for which C x is all ones. Returns the script that reads them.
  std::string write_system(const CompressedRowMatrix& matrix, std::span<const double> rows,
                           std::span<const double> columns, double extra_load = 0) const {
    const Index order = matrix.row_count;
    std::string entries =
        fmt::format("%%MatrixMarket matrix coordinate real general\n{0} {0} {1}\n", order,
                    matrix.entry_count());
    std::string load = fmt::format("%%MatrixMarket matrix array real general\n{} 1\n", order);
    for (Index row = 0; row < order; ++row) {
      double sum = extra_load;
      for (const Index column : matrix.columns_of(row)) {
        const double value = matrix.at(row, column);
        entries +=
            fmt::format("{} {} {}\n", row + 1, column + 1, value * (rows[row] * columns[column]));
        sum += value;
      }
      load += fmt::format("{}\n", sum * rows[row]);
    }
    write("matrix.mtx", entries);
    write("load.mtx", load);
    return "set capacity grow\nfem import matrix;matrix\nfem import matrix;load\n";
  }
};

// A square net of springs, with its first corner tied to the ground by `anchor`.
CompressedRowMatrix net(Index side, double anchor) {
  std::vector<MatrixEntry> entries{{0, 0, anchor}};
  for (Index i = 0; i < side * side; ++i) {
    for (const Index j : {i % side > 0 ? i - 1 : -1, i - side}) {
      const double k = 1 + std::sin(i) / 2;
      if (j >= 0) entries.insert(entries.end(), {{i, i, k}, {j, j, k}, {i, j, -k}, {j, i, -k}});
    }
  }
  return compress(side * side, side * side, entries);
}

using Units = std::vector<double>;

// Pairs for the rows and the columns.
std::vector<std::pair<Units, Units>> ill_matched_units(Index order) {
  std::mt19937 random(1);
  const Units even(order, 1);
  Units one = even;
  Units half = even;
  Units wild = even;
  Units other = even;
  one[order / 2] = 1e20;
  for (Index i = 0; i < order; ++i) {
    if (i < order / 2) half[i] = 1e-18;
    for (Units* units : {&wild, &other})
      (*units)[i] = std::pow(10.0, static_cast<double>(random() % 31) - 15);
  }
  std::vector<std::pair<Units, Units>> pairs{{wild, other}, {one, half}};
  for (const Units& units : {one, half, wild})
    pairs.insert(pairs.end(), {{units, even}, {even, units}, {units, units}});
  return pairs;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(scaling_test, ScalingWorkspace)

// The films hold the ends at their ambient values, so u = 100 - 80 x.
BOOST_AUTO_TEST_CASE(a_large_film_coefficient_does_not_end_the_iterations_early) {
  for (const auto& [cells, method] : trials()) {
    for (const double film : {1e10, 1e30}) {
      BOOST_TEST_INFO_SCOPE(method << ", " << film);
      const Outcome outcome =
          script(fmt::format("{0}fem define initial;c convection {1} ambient 100 faces xmin\n"
                             "fem define initial;c convection {1} ambient 20 faces xmax\n"
                             "{2}fem evaluate solution at 0.25,0.5\n",
                             poisson_on_square(cells), film, solve_by(method)));
      BOOST_TEST_REQUIRE(succeeded(outcome));
      BOOST_TEST(outcome.number("u") == 80, tt::tolerance(1e-6));
    }
  }
}

// Four layers in series. The first conducts well, and so does the third, which floats at the mean.
BOOST_AUTO_TEST_CASE(a_good_conductor_between_poor_ones_finds_its_level) {
  for (const auto& [cells, method] : trials()) {
    for (const double contrast : {1e7, 1e10, 1e18}) {
      BOOST_TEST_INFO_SCOPE(method << ", " << contrast);
      const Outcome outcome = script(fmt::format(
          "{}fem define material;c conductivity \"sin(4*pi*x) > 0 ? {} : 1\"\n"
          "fem define initial;c fix 100 nodes xmin\nfem define initial;c fix 20 nodes xmax\n"
          "{}fem evaluate solution at 0.6,0.5\n",
          poisson_on_square(cells), contrast, solve_by(method)));
      if (contrast == 1e18) {  // rounding has cut it loose
        BOOST_TEST(!succeeded(outcome));
        continue;
      }
      BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
      BOOST_TEST(outcome.number("u") == 60, tt::tolerance(1e-12 * contrast));
    }
  }
}

BOOST_AUTO_TEST_CASE(units_do_not_make_a_matrix_singular) {
  const CompressedRowMatrix matrix = net(12, 1);
  int trial = 0;
  for (const auto& [rows, columns] : ill_matched_units(matrix.row_count)) {
    const std::string start = write_system(matrix, rows, columns);
    ++trial;
    for (const std::string& method : every_method) {
      if (method == "cg" && rows != columns) continue;
      BOOST_TEST_INFO_SCOPE(method << ", units " << trial);
      const Outcome outcome = script(start + solve_by(method) + "fem export matrix;x YP\n");
      BOOST_TEST(succeeded(outcome));
      if (outcome.status != 0) continue;
      const std::vector<double> numbers = numbers_in(read("x.mtx"));
      const auto x = std::span(numbers).last(matrix.row_count);
      double worst = 0;
      for (std::size_t i = 0; i < x.size(); ++i)
        worst = std::max(worst, std::abs(x[i] * columns[i] - 1));
      BOOST_TEST(worst < 1e-6);
    }
  }
}

// A scaling that is a little lopsided at each link of a long chain is very much so at its end.
BOOST_AUTO_TEST_CASE(even_along_a_chain) {
  constexpr Index order = 500;
  std::vector<MatrixEntry> entries{{0, 0, 2}};
  for (Index i = 1; i < order; ++i)
    entries.insert(entries.end(), {{i, i, 2}, {i, i - 1, -1}, {i - 1, i, -1}});
  for (const auto& [rows, columns] : ill_matched_units(order)) {
    BOOST_TEST(succeeded(script(write_system(compress(order, order, entries), rows, columns) +
                                solve_by("direct") + solve_by("profile format slab"))));
  }
}

BOOST_AUTO_TEST_CASE(nor_do_they_hide_that_it_is) {
  const CompressedRowMatrix matrix = net(6, 0);
  int trial = 0;
  for (const auto& [rows, columns] : ill_matched_units(matrix.row_count)) {
    const std::string start = write_system(matrix, rows, columns, 1);
    ++trial;
    for (const std::string& method : every_method) {
      if (method == "cg" && rows != columns) continue;
      BOOST_TEST_INFO_SCOPE(method << ", units " << trial);
      BOOST_TEST(failed_with(script(start + solve_by(method)), "singular"));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
