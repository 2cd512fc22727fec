#include "solvers/profile/profile_solver.hpp"

#include <fmt/core.h>
#include <omp.h>
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "solvers/profile/triangle_factors.hpp"

namespace femish {
namespace {

using Values = std::vector<double>;

constexpr std::array unpivoted{ProfileFormat::profile, ProfileFormat::block};
constexpr std::array all_formats{ProfileFormat::profile, ProfileFormat::block, ProfileFormat::slab};

/// Every permitted layout of the formats, on every vector unit, in memory and on file.
std::vector<ProfileOptions> all_options(std::span<const ProfileFormat> formats, Index kept_count,
                                        std::size_t memory_bound) {
  std::vector<ProfileSettings> layouts;
  for (const ProfileFormat format : formats) {
    for (const int size : {1, 2, 4, 8, 16, 32}) {
      const int block_size = size < 16 ? 3 * size : 32;
      for (const int step : {1, size, block_size}) {
        const ProfileSettings settings{format, step, size, block_size};
        const bool repeated = format == ProfileFormat::profile && step == 1 && size > 1;
        if (repeated || (!layouts.empty() && layouts.back() == settings)) continue;
        if (resolve(settings, kept_count > 0).notes.empty()) layouts.push_back(settings);
      }
    }
  }
  std::vector<ProfileOptions> all;
  for (const ProfileSettings& settings : layouts) {
    for (int unit = 0; unit <= static_cast<int>(widest_vector_unit()); ++unit) {
      for (const char* directory : {"", "."}) {
        ProfileOptions& options = all.emplace_back();
        options.settings = settings;
        options.settings.directory = directory;
        options.settings.memory_bound = memory_bound;
        options.kept_count = kept_count;
        options.vector_unit = static_cast<VectorUnit>(unit);
      }
    }
  }
  return all;
}

std::string description(const ProfileOptions& options) {
  const ProfileSettings& settings = options.settings;
  return fmt::format("{} IJSTEP {} NEQBLK {} NEQBIO {} {} keeping {} in '{}'",
                     name_of(settings.format), settings.address_step, settings.compute_block,
                     settings.storage_block, name_of(options.vector_unit), options.kept_count,
                     settings.directory);
}

bool agree(const Values& a, const Values& b, double tolerance) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](double x, double y) { return std::abs(x - y) <= tolerance; });
}

/// The worked examples: LOWEQ = 1 1 2 1 4 3, with the triangles in IJSTEP = 1 order.
CompressedRowMatrix from_triangles(const Values& lower, const Values& diagonal,
                                   const Values& upper) {
  const std::vector<Index> first{0, 0, 1, 0, 3, 2};
  std::vector<MatrixEntry> entries;
  Index next = 0;
  for (Index i = 0; i < 6; ++i) {
    entries.push_back({i, i, diagonal[i]});
    for (Index j = first[i]; j < i; ++j, ++next) {
      entries.insert(entries.end(), {{i, j, lower[next]}, {j, i, upper[next]}});
    }
  }
  return compress(6, 6, entries);
}

struct Example {
  bool symmetric;
  CompressedRowMatrix matrix;
  CompressedRowMatrix factors;
  Values load;
  Values condensed_matrix;
  Values condensed_load;
};

std::vector<Example> examples() {
  const Values l{1, -1, 2, -2, 1, -1, 1, 2, -1};
  const Values d{2, 1, 3, 2, 1, 4};
  const Values u{2, 1, -1, 2, 1, 1, -1, 1, 2};
  const Values both{2, -1, 4, 2, 5, -2, 3, 7, -5};
  const Values lower{2, -1, 4, 6, 1, -2, 3, 7, 3};
  const Values upper{4, 1, -2, 0, 1, 2, -3, -1, 0};
  std::vector<Example> all(2);
  all[0] = {true,
            from_triangles(both, {2, 3, 4, 17, 3, 16}, both),
            from_triangles(l, d, l),
            {22, 13, 48, 123, -23, 108},
            {1, -1, -1, 5},
            {-1, 25}};
  all[1] = {false,
            from_triangles(lower, {2, 5, 2, -3, -1, 3}, upper),
            from_triangles(l, d, u),
            {2, 15, -10, 11, -13, 70},
            {1, 2, -1, 2},
            {17, 7}};
  return all;
}

struct System {
  CompressedRowMatrix matrix;
  Values solution;
  Values load;
};

/// Diagonally dominant but indefinite, with a ragged profile of up to `reach` columns. Unless
/// symmetric, its pattern is not symmetric either. `shuffled` exchanges nearby rows, which puts
/// zeros on the diagonal.
System random_system(Index order, Index reach, bool symmetric, bool shuffled = false) {
  std::mt19937 random(order);
  const auto below = [&](Index limit) { return static_cast<Index>(random() % limit); };
  const auto value = [&] { return (below(2001) - 1000) / 1000.0; };
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < order; ++i) {
    const Index first = below(5) == 0 ? i : std::max(0, i - below(reach));
    for (Index j = first; j < i; j += 1 + below(4)) {
      const double entry = value();
      if (symmetric || below(3) > 0) entries.push_back({i, j, entry});
      if (symmetric || below(3) > 0) entries.push_back({j, i, symmetric ? entry : value()});
    }
  }
  Values sums(order, 1);
  for (const MatrixEntry& entry : entries) sums[entry.row] += std::abs(entry.value);
  for (Index i = 0; i < order; ++i) entries.push_back({i, i, below(2) == 0 ? sums[i] : -sums[i]});

  std::vector<Index> rows(order);
  std::iota(rows.begin(), rows.end(), 0);
  for (Index i = 0; shuffled && i < order; ++i) {
    std::swap(rows[i], rows[std::min(order - 1, i + below(9))]);
  }
  System system{{}, Values(order), Values(order)};
  std::generate(system.solution.begin(), system.solution.end(), value);
  for (MatrixEntry& entry : entries) {
    entry.row = rows[entry.row];
    system.load[entry.row] += entry.value * system.solution[entry.column];
  }
  system.matrix = compress(order, order, entries);
  return system;
}

void check_solves(const System& system, const std::vector<ProfileOptions>& all) {
  for (const ProfileOptions& options : all) {
    const ProfileSolver solver(system.matrix, options);
    BOOST_TEST(agree(solver.solve(system.load), system.solution, 1e-12), description(options));
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(profile_solver_test)

BOOST_AUTO_TEST_CASE(worked_examples_have_exact_factors) {
  for (const Example& example : examples()) {
    Values expected;
    for (Index i = 0; i < 36; ++i) expected.push_back(example.factors.at(i / 6, i % 6));
    const profile::PivotCheck check(example.matrix, {});
    for (const ProfileOptions& options : all_options(unpivoted, 0, 100'000)) {
      const profile::TriangleFactors factors(
          example.matrix, example.symmetric, 6, options.settings,
          profile::kernels_for(options.settings, false, options.vector_unit), check, 0);
      BOOST_TEST(agree(factors.trailing_square(0), expected, 0), description(options));
    }
    check_solves({example.matrix, {1, 2, 3, 4, 5, 6}, example.load},
                 all_options(all_formats, 0, 100'000));
  }
}

BOOST_AUTO_TEST_CASE(worked_examples_condense_exactly) {
  const Values solution{1, 2, 3, 4, 5, 6};
  for (const Example& example : examples()) {
    for (const ProfileOptions& options : all_options(unpivoted, 2, 100'000)) {
      BOOST_TEST_INFO_SCOPE(description(options));
      const ProfileSolver solver(example.matrix, options);
      const std::span<const double> condensed = solver.condensed_matrix();
      BOOST_TEST(agree({condensed.begin(), condensed.end()}, example.condensed_matrix, 0));
      BOOST_TEST(agree(solver.condensed_load(example.load), example.condensed_load, 0));
      BOOST_TEST(agree(solver.recover(example.load, Values{5, 6}), solution, 0));
      BOOST_TEST(agree(solver.solve(example.load), solution, 1e-12));
      BOOST_TEST(solver.statistics().symmetric == example.symmetric);
    }
  }
}

// The bounds are below the size of the factors, so that out of core there are several segments.
BOOST_AUTO_TEST_CASE(every_combination_solves_random_systems) {
  for (const bool symmetric : {true, false}) {
    check_solves(random_system(411, 70, symmetric), all_options(all_formats, 0, 160'000));
  }
}

BOOST_AUTO_TEST_CASE(every_combination_substructures_random_systems) {
  for (const bool symmetric : {true, false}) {
    for (const Index kept_count : {1, 43}) {
      check_solves(random_system(299, 60, symmetric), all_options(unpivoted, kept_count, 160'000));
    }
    check_solves(random_system(37, 20, symmetric), all_options(unpivoted, 37, 160'000));
  }
}

BOOST_AUTO_TEST_CASE(slab_pivots_past_zero_diagonals) {
  check_solves(random_system(333, 40, false, true),
               all_options(std::array{ProfileFormat::slab}, 0, 160'000));
}

BOOST_AUTO_TEST_CASE(tiny_systems) {
  for (const Index order : {0, 1, 2, 33}) {
    check_solves(random_system(order, order, false), all_options(all_formats, 0, 160'000));
  }
}

BOOST_AUTO_TEST_CASE(threads_and_files_change_no_bit) {
  const int usual_threads = omp_get_max_threads();
  for (const bool symmetric : {true, false}) {
    const System system = random_system(1100, 900, symmetric);
    for (const ProfileFormat format : all_formats) {
      ProfileOptions options;
      options.settings = {.format = format, .memory_bound = 3 * ProfileSettings::megabyte};
      omp_set_num_threads(1);
      const Values serial = ProfileSolver(system.matrix, options).solve(system.load);
      BOOST_TEST(agree(serial, system.solution, 1e-12));
      omp_set_num_threads(3);
      for (const char* directory : {"", "."}) {
        options.settings.directory = directory;
        BOOST_TEST(agree(ProfileSolver(system.matrix, options).solve(system.load), serial, 0));
      }
    }
  }
  omp_set_num_threads(usual_threads);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish
