// Input past a limit is refused for that reason, and not for want of memory.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"
#include "support/skip.hpp"

using namespace femish::testing;

namespace {

const std::string square = mesh("rectangle size 1,1 cells 2,2");

struct Capped : Workspace {
  Outcome capped(const std::string& text) const {
    write("test.com", text);
    return run({.arguments = {"test.com", "--quiet", "--grow", "--threads", "1"},
                .environment = {{"OPENBLAS_NUM_THREADS", "1"}},
                .address_space_bytes = is_sanitized ? 0 : std::size_t{1} << 30});
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(limits_test, Capped)

BOOST_AUTO_TEST_CASE(a_list_that_is_too_long_is_refused_before_it_is_expanded) {
  for (const std::string command :
       {"fem group nodes 1..2000000000 as many", "fem list elements elements 1..2000000000:3",
        "fem define mesh;c line size 0..1:1e-12 cells 1",
        "fem define mesh;c line size 1 cells 1..90000000,1..90000000",
        "fem define mesh;c line cells 1 size 1..90000000,1..90000000",
        "$last = 2e9\nfem group nodes 1..$last as many"}) {
    BOOST_TEST(failed_with(capped(square + command), "more than 100000000 items"), command);
  }
}

BOOST_AUTO_TEST_CASE(a_line_that_is_too_long_is_refused) {
  BOOST_TEST(
      failed_with(capped("symlink '/dev/zero', 'endless.ipnode'\nfem define nodes;r;endless"),
                  "longer than 67108864 bytes"));
  BOOST_TEST(failed_with(capped("$list = '1,' x 2**25\nfem group nodes $list as many"),
                         "longer than 67108864 bytes"));
  BOOST_TEST(failed_with(pipe(std::string((1 << 20) + 1, ' ')), "longer than 1048576 bytes"));
}

BOOST_AUTO_TEST_CASE(a_list_of_a_million_numbers_is_well_within_the_limits) {
  const Outcome outcome = capped(
      mesh("line size 1 cells 999999") +
      "@all = reverse 1..1e6\nfem define equation;c laplace\n"
      "fem define initial;c fix x nodes @all\nfem group nodes @all as every\nfem list groups");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(mentions(outcome.out, "1000000"));
}

BOOST_AUTO_TEST_CASE(nesting_is_limited) {
  BOOST_TEST(failed_with(capped("read commands;test\n"), "nested too deeply"));
  const auto bracketed = [](int depth) {
    return square + "fem change nodes map \"" + std::string(depth, '(') + "x" +
           std::string(depth, ')') + "\" y\n";
  };
  BOOST_TEST(succeeded(capped(bracketed(1000))));
  BOOST_TEST(failed_with(capped(bracketed(100'000)), "too long"));
}

BOOST_AUTO_TEST_CASE(a_false_count_takes_no_memory) {
  script(square + geometry_files('w', "m"));
  write("m.ipnode", replaced(read("m.ipnode"), "9\n Number", "2000000000\n Number"));
  write("m.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 2000000000\n1 1 1\n");
  write("m.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n1 0 0 0\n$EndNodes\n");
  for (const std::string& text :
       Words{geometry_files('r', "m"), "fem import matrix;m", "fem import mesh;m.msh"}) {
    const Outcome outcome = capped(text);
    BOOST_TEST(failed_with(outcome, "\n  m."));
    BOOST_TEST(omits(outcome.err, "memory"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
