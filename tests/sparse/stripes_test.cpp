#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <fstream>
#include <sstream>

#include "core/text/text.hpp"
#include "sparse/model_matrices.hpp"
#include "sparse/ordering.hpp"
#include "sparse/pierced_grid.hpp"
#include "sparse/stripes/network.hpp"
#include "sparse/stripes/schedule.hpp"
#include "support/failure.hpp"

using namespace femish;
using namespace femish::testing;
using boost::test_tools::per_element;

namespace {

const PiercedGrid r1{4, 7};
const PiercedGrid r2{5, 10};
const PiercedGrid f{4, 7, {{2, 3, 3, 5}, {4, 4, 3, 4}}};
const PiercedGrid p1{8, 13, {{3, 6, 5, 9}}};
const PiercedGrid p2{6, 10, {{4, 6, 5, 10}}};

StripeStructure stripes_of(const GridMatrix& grid) {
  return constructive_stripes(grid.matrix, grid.identities, grid.offsets);
}

AnalyticSchedule schedule_of(const GridMatrix& grid) {
  return analytic_schedule(grid.identities, grid.offsets, grid.numbering.identity_count());
}

char class_of(const StripeStructure& structure) {
  return "SNO"[static_cast<int>(overlap_class_of(structure))];
}

/// Reads "x0,x1,y0,y1;..." or "-".
std::vector<Hole> holes_from(std::string_view text) {
  const std::vector<std::string_view> words = split(text, ",;-");
  const auto number = [&](Index k) { return std::stoi(std::string(words[k])); };
  std::vector<Hole> holes;
  for (Index k = 0; k < size_of(words); k += 4) {
    holes.push_back({number(k), number(k + 1), number(k + 2), number(k + 3)});
  }
  return holes;
}

/// Melhem's width level, from the vertical runs of cells in each column.
int width_level(const PiercedGrid& grid) {
  int level = 2;
  for (int x = 1; x <= grid.nx; ++x) {
    std::vector<int> runs{0, 0};
    for (int y = 1; y <= grid.ny; ++y) {
      if (grid.has_cell(x, y)) {
        ++runs.back();
      } else {
        runs.push_back(0);
      }
    }
    std::sort(runs.rbegin(), runs.rend());
    if (runs[0] < 7 && runs[1] < 3) level = std::min(level, 1);
    if (runs[0] < 4 && runs[1] < 2) level = 0;
  }
  return level;
}

std::vector<PiercedGrid> random_grids(int count) {
  std::mt19937 random(1986);
  const auto between = [&](int least, int most) {
    return least + static_cast<int>(random() % (most - least + 1));
  };
  std::vector<PiercedGrid> grids;
  while (size_of(grids) < count) {
    PiercedGrid& grid = grids.emplace_back(PiercedGrid{between(2, 7), between(4, 16)});
    for (int holes = between(0, 3); holes > 0; --holes) {
      const int x = between(1, grid.nx);
      const int y = between(1, grid.ny);
      grid.holes.push_back({x, x + between(0, 3), y, y + between(0, 4)});
    }
  }
  return grids;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(stripes_test)

BOOST_AUTO_TEST_CASE(stripe_counts_match_melhems_table) {
  const auto counts = [](int colours, std::string_view kinds) {
    std::string text;
    for (const std::string_view kind : split(kinds)) {
      text += fmt::format(" {}", stripes_of(grid_matrix(p1, kind, colours)).stripe_count());
    }
    return text;
  };
  BOOST_TEST(counts(1, "FD5 FE3 FE4 FE6 FE9") == " 5 7 9 19 25");
  BOOST_TEST(counts(3, "FD5 FE3 FE4 FE6 FE9") == " 7 9 11 23 29");
  BOOST_TEST(counts(5, "FE6 FE9") == " 23 29");
}

BOOST_AUTO_TEST_CASE(three_colours_trade_band_for_separation) {
  for (int h = 2; h <= 7; ++h) {
    const GridMatrix plain = grid_matrix({4, 3 * h - 2}, "FE4", 1);
    const GridMatrix coloured = grid_matrix({4, 3 * h - 2}, "FE4", 3);
    BOOST_TEST(separation_of(stripes_of(plain)) == 3 * h - 3);
    BOOST_TEST(separation_of(stripes_of(coloured)) == h);
    BOOST_TEST(envelope_of(plain.matrix).band / 2 + 1 == 3 * h + 1);
    BOOST_TEST(envelope_of(coloured.matrix).band / 2 + 1 == 5 * h - 1);
  }
}

BOOST_AUTO_TEST_CASE(the_reference_table_is_reproduced) {
  std::ifstream table(FEMISH_SOURCE_DIR "/tests/sparse/stripe_reference.tsv");
  std::string line;
  std::getline(table, line);
  int row_count = 0;
  for (; std::getline(table, line); ++row_count) {
    std::istringstream fields(line);
    std::string name, holes, kind, expected;
    int nx = 0, ny = 0, colours = 0;
    fields >> name >> nx >> ny >> holes >> kind >> colours >> std::ws;
    std::getline(fields, expected);

    const GridMatrix grid = grid_matrix({nx, ny, holes_from(holes)}, kind, colours);
    const StripeStructure full = stripes_of(grid);
    const StripeStructure trimmed = trimmed_stripes(full, grid.matrix);
    const StripeStructure greedy = greedy_stripes(grid.matrix);
    const NetworkRun run = simulate_network(full);
    const std::string found =
        fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}", full.order,
                    grid.matrix.entry_count(), envelope_of(grid.matrix).band, full.stripe_count(),
                    class_of(full), separation_of(full), run.cycles, least_x_buffer(full),
                    run.communication, class_of(trimmed), simulate_network(trimmed).cycles,
                    greedy.stripe_count(), class_of(greedy), simulate_network(greedy).cycles);
    BOOST_TEST_INFO(name << ' ' << kind << ' ' << colours);
    BOOST_TEST(found == expected);
  }
  BOOST_TEST(row_count == 29);
}

BOOST_AUTO_TEST_CASE(stripe_lengths_of_melhems_example) {
  const auto lengths = [](int colours) {
    const StripeStructure structure = stripes_of(grid_matrix(f, "FE4", colours));
    std::string text;
    for (const Stripe& stripe : structure.stripes) text += fmt::format(" {}", stripe.size());
    return text;
  };
  BOOST_TEST(lengths(1) == " 24 27 27 32 36 32 27 27 24");
  BOOST_TEST(lengths(3) == " 21 22 27 28 30 36 30 28 27 22 21");
}

BOOST_AUTO_TEST_CASE(analytic_schedules) {
  const auto figures = [](const PiercedGrid& cells) {
    const GridMatrix grid = grid_matrix(cells, "FE4", 3);
    const AnalyticSchedule schedule = schedule_of(grid);
    return fmt::format("{} {} {} {} {}", grid.numbering.colour_length(), schedule.gap,
                       schedule.d_min, schedule.xi_sum, schedule.max_xi);
  };
  BOOST_TEST(figures(r1) == "3 0 2 40 1");
  BOOST_TEST(figures(r2) == "4 0 3 66 1");
  BOOST_TEST(figures(p1) == "5 2 4 157 3");
  BOOST_TEST(figures(f) == "3 1 2 56 2");
  BOOST_TEST(figures(p2) == "4 2 3 80 3");
}

BOOST_AUTO_TEST_CASE(short_buffers_deadlock) {
  const auto check = [](const PiercedGrid& cells, int colours, Index largest_too_short) {
    const StripeStructure structure = stripes_of(grid_matrix(cells, "FE4", colours));
    for (Index buffer = 1; buffer <= largest_too_short + 1; ++buffer) {
      BOOST_TEST(simulate_network(structure, {buffer}).deadlocked == (buffer <= largest_too_short));
      BOOST_TEST(!simulate_network(structure, {buffer, NetworkBuffers::unlimited}).deadlocked);
    }
  };
  check(r1, 1, 3);
  check(r1, 3, 1);
  check(p1, 3, 3);
  BOOST_TEST(contains(failure_of([] { simulate_network({}, {0}); }), "1 or more"));
}

BOOST_AUTO_TEST_CASE(greedy_stripes_after_cuthill_mckee) {
  const auto figures = [](const PiercedGrid& cells, std::string_view kind) {
    const CompressedRowMatrix before = grid_matrix(cells, kind, 1).matrix;
    const CompressedRowMatrix after = permuted(before, cuthill_mckee(before, 0));
    const StripeStructure greedy = greedy_stripes(after);
    return fmt::format("{} {} {} {}", envelope_of(after).band, greedy.stripe_count(),
                       class_of(greedy), simulate_network(greedy).cycles);
  };
  BOOST_TEST(figures(r1, "FE4") == "21 13 O 71");
  BOOST_TEST(figures(r2, "FE3") == "25 9 O 123");
  BOOST_TEST(figures(f, "FE3") == "13 9 O 60");
  BOOST_TEST(figures(f, "FE4") == "13 13 O 62");
  BOOST_TEST(figures(p1, "FE3") == "27 11 O 203");
  BOOST_TEST(figures(p1, "FE4") == "27 15 O 204");
}

BOOST_AUTO_TEST_CASE(a_small_matrix_worked_by_hand) {
  std::vector<MatrixEntry> entries;
  for (const int ij : {11, 22, 33, 44, 55, 13, 31, 25, 52, 34, 43}) {
    entries.push_back({ij / 10 - 1, ij % 10 - 1, 1.0 * ij});
  }
  const CompressedRowMatrix matrix = compress(5, 5, entries);
  const StripeStructure greedy = greedy_stripes(matrix);
  std::string listing;
  for (const Stripe& stripe : greedy.stripes) {
    for (const Position at : stripe) listing += fmt::format("{}{} ", at.row + 1, at.column + 1);
    listing += "/ ";
  }
  BOOST_TEST(listing == "31 52 / 11 22 43 55 / 33 44 / 13 34 / 25 / ");
  BOOST_TEST(name_of(overlap_class_of(greedy)) == "overlapping");
  BOOST_TEST(separation_of(greedy) == 3);
  BOOST_TEST(least_x_buffer(greedy) == 1);
  BOOST_TEST(systolic_array_for(matrix).cells == 7);
  BOOST_TEST(systolic_array_for(matrix).steps == 10);

  const NetworkRun run = multiply_on_network(greedy, matrix, std::vector<double>{1, 2, 3, 4, 5});
  BOOST_TEST(run.cycles == 6);
  BOOST_TEST(run.communication == 11);
  BOOST_TEST(run.y == (std::vector<double>{50, 169, 266, 305, 379}), per_element());
}

BOOST_AUTO_TEST_CASE(invalid_structures_are_refused) {
  const CompressedRowMatrix matrix = compress(3, 3, {{0, 2, 1}, {2, 1, 1}});
  BOOST_TEST(is_valid({3, {{{2, 1}}, {}, {{0, 2}}}}, matrix));
  BOOST_TEST(!is_valid({3, {{{0, 2}}, {}, {{2, 1}}}}, matrix));      // misordered, across a gap
  BOOST_TEST(!is_valid({3, {{{0, 2}, {2, 1}}}}, matrix));            // not increasing
  BOOST_TEST(!is_valid({3, {{{2, 1}}}}, matrix));                    // misses a non-zero
  BOOST_TEST(!is_valid({3, {{{2, 1}}, {{2, 1}}}}, matrix));          // not disjoint
  BOOST_TEST(!is_valid({3, {{{2, 1}}, {{0, 2}, {1, 3}}}}, matrix));  // outside the matrix

  GridMatrix grid = grid_matrix(r1, "FE4", 1);
  grid.offsets.pop_back();
  BOOST_TEST(contains(failure_of([&] { stripes_of(grid); }), "miss 28 of the non-zeros"));
  std::swap(grid.identities[0], grid.identities[1]);
  BOOST_TEST(contains(failure_of([&] { stripes_of(grid); }), "in the order of the grid"));
}

BOOST_AUTO_TEST_CASE(the_network_multiplies_on_random_grids) {
  for (const PiercedGrid& cells : random_grids(25)) {
    for (const std::string_view kind : split("FD5 FE3 FE4 FE6 FE9")) {
      for (const int colours : {1, 3, 5}) {
        const GridMatrix grid = grid_matrix(cells, kind, colours, cells.nx % 2 == 0);
        const std::vector<double> x = small_integers(grid.matrix.row_count);
        const StripeStructure full = stripes_of(grid);
        const StripeStructure greedy = greedy_stripes(grid.matrix);
        BOOST_TEST(greedy.stripe_count() <= full.stripe_count());
        for (const StripeStructure& structure :
             {full, trimmed_stripes(full, grid.matrix), greedy}) {
          BOOST_TEST(is_valid(structure, grid.matrix));
          BOOST_TEST(multiply_on_network(structure, grid.matrix, x).y ==
                     plain_product(grid.matrix, x));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(wide_grids_have_no_overlap) {
  for (const PiercedGrid& cells : random_grids(150)) {
    const int level = width_level(cells);
    if (level == 0) continue;
    const GridMatrix grid = grid_matrix(cells, "FE4", 3);
    const StripeStructure structure = stripes_of(grid);
    const AnalyticSchedule schedule = schedule_of(grid);
    const auto h = static_cast<Index>(grid.numbering.colour_length());
    BOOST_TEST(class_of(structure) != 'O');
    BOOST_TEST(schedule.gap <= h - 1 - level);
    if (class_of(structure) == 'S') {
      BOOST_TEST(std::max(schedule.d_min, schedule.max_xi) <= h);
      const NetworkRun run = simulate_network(structure, {h - 1});
      BOOST_TEST((!run.deadlocked && run.cycles == structure.order));
    }
    if (level < 2) continue;
    for (const std::string_view kind : split("FD5 FE3 FE4 FE6 FE9")) {
      const int colours = kind == "FE6" || kind == "FE9" ? 5 : 3;
      BOOST_TEST(class_of(stripes_of(grid_matrix(cells, kind, colours))) == 'S');
    }
  }
}

BOOST_AUTO_TEST_CASE(any_square_matrix_has_greedy_stripes) {
  for (const Index order : {0, 1, 9, 200}) {
    const CompressedRowMatrix matrix = random_matrix(order, 2 * order, order, 3);
    const StripeStructure greedy = greedy_stripes(matrix);
    const std::vector<double> x = small_integers(order);
    BOOST_TEST(is_valid(greedy, matrix));
    BOOST_TEST(multiply_on_network(greedy, matrix, x, {least_x_buffer(greedy)}).y ==
               plain_product(matrix, x));
  }
}

BOOST_AUTO_TEST_SUITE_END()
