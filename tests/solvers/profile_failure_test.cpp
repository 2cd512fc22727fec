#include <sys/resource.h>
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <limits>

#include "core/interrupt.hpp"
#include "solvers/profile/profile_solver.hpp"
#include "support/failure.hpp"

namespace femish {
namespace {

using testing::contains;
using testing::failure_of;

constexpr std::array formats{ProfileFormat::profile, ProfileFormat::block, ProfileFormat::slab};

/// A square net of springs. It is singular unless `anchor`, a spring to the ground, holds node 1.
CompressedRowMatrix net(Index side, double stiffness, double anchor) {
  std::vector<MatrixEntry> entries{{0, 0, anchor}};
  const auto join = [&](Index a, Index b) {
    const double k = stiffness * (1 + 0.1 * (a % 7));
    entries.insert(entries.end(), {{a, a, k}, {b, b, k}, {a, b, -k}, {b, a, -k}});
  };
  for (Index node = 0; node < side * side; ++node) {
    if (node % side > 0) join(node, node - 1);
    if (node >= side) join(node, node - side);
  }
  return compress(side * side, side * side, entries);
}

/// A force of `anchor` on the anchored node moves the whole net by 1.
bool moves_rigidly(const ProfileSolver& solver, Index order, double anchor) {
  std::vector<double> load(order);
  load[0] = anchor;
  const std::vector<double> x = solver.solve(load);
  return std::all_of(x.begin(), x.end(), [](double u) { return std::abs(u - 1) < 1e-10; });
}

/// Options that name nodes, and an empty directory that every test must leave empty.
struct Fixture {
  Fixture() {
    BOOST_TEST_REQUIRE(mkdtemp(directory.data()) != nullptr);
    options.name_equation = [](Index equation) { return "node " + std::to_string(equation + 1); };
  }
  void teardown() const {
    BOOST_TEST(std::filesystem::is_empty(directory));
    std::filesystem::remove_all(directory);
  }

  std::string failure_on(const CompressedRowMatrix& matrix) const {
    return failure_of([&] { const ProfileSolver solver(matrix, options); });
  }

  std::string directory = std::filesystem::temp_directory_path() / "femish-test-XXXXXX";
  ProfileOptions options;
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(profile_failure_test, Fixture)

BOOST_AUTO_TEST_CASE(a_zero_pivot_names_its_node_at_any_scale) {
  for (const ProfileFormat format : formats) {
    for (const double scale : {1e-12, 1.0, 1e12}) {
      for (const std::string& place : {std::string(), directory}) {
        options.settings = {.format = format, .directory = place};
        BOOST_TEST(contains(failure_on(net(3, scale, 0)), "Zero pivot at node 9\n"));
        BOOST_TEST(contains(failure_on(net(60, scale, 0)), "Zero pivot at node 3600\n"));
        BOOST_TEST(moves_rigidly(ProfileSolver(net(20, scale, scale), options), 400, scale));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_penalty_does_not_make_other_pivots_look_small) {
  for (const ProfileFormat format : formats) {
    options.settings.format = format;
    BOOST_TEST(moves_rigidly(ProfileSolver(net(20, 1, 1e30), options), 400, 1e30));
  }
}

BOOST_AUTO_TEST_CASE(an_empty_equation_stops_all_the_threads) {
  CompressedRowMatrix matrix = net(80, 1, 1);
  for (Offset entry = matrix.row_index[999]; entry < matrix.row_index[1000]; ++entry) {
    matrix.values[entry] = 0;
  }
  BOOST_TEST(contains(failure_on(matrix), "Zero pivot at node 1000\n"));
}

BOOST_AUTO_TEST_CASE(only_slab_pivots) {
  const CompressedRowMatrix exchange = compress(2, 2, {{0, 1, 2}, {1, 0, 4}});
  options.name_equation = nullptr;
  BOOST_TEST(contains(failure_on(exchange), "Zero pivot at equation 1\n"));
  BOOST_TEST(contains(failure_on(exchange), "format slab"));
  options.settings.format = ProfileFormat::slab;
  const std::vector<double> x = ProfileSolver(exchange, options).solve(std::array{6.0, 20.0});
  BOOST_TEST(x == (std::vector<double>{5, 3}), boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(values_that_are_not_finite) {
  using Limits = std::numeric_limits<double>;
  for (const double value : {Limits::quiet_NaN(), Limits::infinity()}) {
    const CompressedRowMatrix matrix = compress(2, 2, {{0, 0, 1}, {0, 1, value}, {1, 1, 1}});
    BOOST_TEST(contains(failure_on(matrix), "not finite at node 1\n"));
  }
  const CompressedRowMatrix huge =
      compress(2, 2, {{0, 0, 1e300}, {0, 1, 1e308}, {1, 0, 1e308}, {1, 1, 1}});
  BOOST_TEST(contains(failure_on(huge), "The pivot at node 2 is not finite"));
}

BOOST_AUTO_TEST_CASE(a_floating_substructure_condenses_but_does_not_solve) {
  for (const Index kept_count : {1, 5}) {
    options.kept_count = kept_count;
    const ProfileSolver solver(net(5, 1, 0), options);
    const std::vector<double> no_load(25);
    BOOST_TEST(contains(failure_of([&] { solver.solve(no_load); }), "Zero pivot at node 25\n"));
    for (const double u : solver.recover(no_load, std::vector<double>(kept_count, 1))) {
      BOOST_TEST(std::abs(u - 1) < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(wrong_shapes) {
  BOOST_TEST(contains(failure_on(compress(2, 3, {})), "2 rows and 3 columns"));
  const ProfileSolver solver(net(2, 1, 1));
  BOOST_TEST(contains(failure_of([&] { solver.solve({}); }), "0 values for 4 equations"));
  options.kept_count = 5;
  BOOST_TEST(contains(failure_on(net(2, 1, 1)), "Cannot keep 5 of 4"));
}

BOOST_AUTO_TEST_CASE(the_least_memory_bound_is_named_and_is_enough) {
  const CompressedRowMatrix matrix = net(40, 1, 1);
  for (const ProfileFormat format : formats) {
    options.settings = {format, 0, 8, 16, directory, 1000};
    const std::string report = failure_on(matrix);
    const std::string_view lead = "least that would do is ";
    BOOST_TEST_REQUIRE(contains(report, lead));
    const std::size_t least = std::stoul(report.substr(report.find(lead) + lead.size()));

    options.settings.memory_bound = least - 1;
    BOOST_TEST(contains(failure_on(matrix), "too small"));
    options.settings.memory_bound = least;
    const ProfileSolver solver(matrix, options);
    BOOST_TEST(moves_rigidly(solver, 1600, 1));
    BOOST_TEST(solver.statistics().peak_bytes <= least);
    BOOST_TEST(solver.statistics().file_bytes > 10 * least);
    BOOST_TEST(std::filesystem::is_empty(directory));
  }
}

BOOST_AUTO_TEST_CASE(factors_larger_than_the_machine_are_refused) {
  constexpr Index order = 1'500'000;  // 9 TB in a full triangle
  std::vector<MatrixEntry> entries(order);
  for (Index i = 0; i < order; ++i) entries[i] = {i, 0, 1};
  const CompressedRowMatrix arrow = compress(order, order, std::move(entries));
  for (const ProfileFormat format : formats) {
    options.settings.format = format;
    BOOST_TEST(contains(failure_on(arrow), "MB of memory, and this machine has"));
  }
}

BOOST_AUTO_TEST_CASE(a_missing_directory) {
  options.settings.directory = directory + "/missing";
  BOOST_TEST(contains(failure_on(net(3, 1, 1)),
                      "Cannot create a scratch file in " + options.settings.directory));
}

BOOST_AUTO_TEST_CASE(a_full_disk) {
  const CompressedRowMatrix matrix = net(30, 1, 1);
  options.settings.directory = directory;
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{10'000, usual.rlim_max};
  const auto usual_handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string report = failure_on(matrix);
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, usual_handler);
  BOOST_TEST(contains(report, directory + ": the disk is full"));
}

BOOST_AUTO_TEST_CASE(an_interrupt) {
  options.settings.directory = directory;
  request_interrupt();
  const std::string report = failure_on(net(10, 1, 1));
  clear_interrupt();
  BOOST_TEST(contains(report, "Interrupted"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish
