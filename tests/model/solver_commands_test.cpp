#include <fmt/core.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const Words numberings{"rcm",
                       "cuthill_mckee start 7",
                       "nested_dissection",
                       "columnwise",
                       "rowwise",
                       "colour 3",
                       "colour 5",
                       "compact",
                       "mesh node_offset 40 element_offset 9"};

/// A problem without symmetries, on a pierced grid. Its solution, 1 + xy, is among the elements'
/// own functions, so every direct solver should find it to rounding.
const std::string pierced_plate =
    "set capacity grow\n" + mesh("rectangle size 2,1 cells 12,9 hole 4,6,3,5") + R"(
fem define equation;c poisson
fem define material;c conductivity "1+x" source "-y"
fem define initial;c fix "1+x*y" nodes boundary
)";

struct SolverWorkspace : Workspace {
  Vector exported(const std::string& name) const { return market_vector(read(name + ".mtx")); }

  /// The solution of `pierced_plate` at the nodes in NAME.ipnode.
  Vector exact_solution(const std::string& name) const {
    Vector values;
    for (const Vector& place : node_positions(read(name + ".ipnode"))) {
      values.push_back(1 + place[0] * place[1]);
    }
    return values;
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(solver_commands_test, SolverWorkspace)

BOOST_AUTO_TEST_CASE(every_numbering_storage_format_and_ijstep_gives_the_solution) {
  Words solvers{"method direct", "method cg tolerance 1e-13"};
  for (const std::string format : {"profile", "block", "slab"}) {
    for (const int step : {0, 1, 4, 16}) {
      if (format == "profile" && step == 16) continue;
      solvers.push_back(fmt::format("format {} neqblk 4 neqbio 16 ijstep {}", format, step));
    }
  }
  Words settings;
  for (const char* storage : {"compressed_row", "row_column", "stripes"}) {
    for (const std::string& solver : solvers) settings.push_back(solver + " storage " + storage);
  }

  for (const std::string& numbering : numberings) {
    std::string text =
        fmt::format("{}fem renumber {}\nfem define nodes;w;plate\n", pierced_plate, numbering);
    for (std::size_t i = 0; i < settings.size(); ++i) {
      text += fmt::format("fem define solve;c {}\nfem solve\nfem export matrix;u{} YP\n",
                          settings[i], i);
    }
    const Outcome outcome = script(text);
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(omits(outcome.out, "not permitted"));
    const Vector exact = exact_solution("plate");
    for (std::size_t i = 0; i < settings.size(); ++i) {
      BOOST_TEST_INFO(numbering << ", " << settings[i]);
      BOOST_TEST(agree(exported(fmt::format("u{}", i)), exact, 1e-10));
    }
  }
}

BOOST_AUTO_TEST_CASE(groups_and_the_solution_follow_their_nodes) {
  for (const std::string& numbering : numberings) {
    BOOST_TEST_CONTEXT(numbering) {
      const Outcome outcome = script(pierced_plate + fmt::format(R"(
fem group nodes 13 as corner
fem solve
fem renumber {}
fem export matrix;u YP
fem define nodes;w;plate
fem define nodes;w;corner nodes corner
fem define nodes;w;left nodes xmin
)",
                                                                 numbering));
      BOOST_TEST_REQUIRE(succeeded(outcome));
      BOOST_TEST(agree(exported("u"), exact_solution("plate"), 1e-12));
      BOOST_TEST((node_positions(read("corner.ipnode")) == DenseMatrix{{2, 0}}));
      BOOST_TEST(agree(exact_solution("left"), Vector(10, 1), 0));
    }
  }
}

BOOST_AUTO_TEST_CASE(fluxes_materials_and_substructures_follow_a_renumbering) {
  const Outcome outcome = script(mesh("rectangle size 2,1 cells 2,3") + R"(
fem define equation;c laplace
fem define material;c conductivity 4 elements 2..6:2
fem define initial;c fix 0 nodes xmin
fem define initial;c flux 1 faces xmax
fem define solve;c substructure nodes xmax
fem renumber mesh node_offset 5 element_offset 7
fem renumber nested_dissection
fem export matrix;load CONDENSED_LOAD
fem renumber compact
)" + solve_and_list);
  BOOST_TEST(agree({outcome.number("max u")}, {1.25}, 1e-11));
  Vector load = exported("load");
  std::sort(load.begin(), load.end());
  BOOST_TEST(agree(load, {1.0 / 6, 1.0 / 6, 1.0 / 3, 1.0 / 3}, 1e-13));
}

BOOST_AUTO_TEST_CASE(offsets_shift_the_numbers_and_compact_restores_them) {
  const std::string listing = "fem list nodes groups\nfem list elements groups\n";
  const Outcome outcome = script(mesh("line size 1 cells 3") + "fem group elements 2 as middle\n" +
                                 "fem renumber mesh node_offset 10 element_offset 20\n" + listing +
                                 "fem renumber compact\n" + listing);
  BOOST_TEST(agree(outcome.numbers("xmax"), {14, 4}, 0));
  BOOST_TEST(agree(outcome.numbers("middle"), {22, 2}, 0));
}

BOOST_AUTO_TEST_CASE(renumbering_reports_band_and_profile) {
  // With m nodes along the fast direction, bilinear elements reach m + 1 rows either way.
  const Outcome outcome =
      script(mesh("rectangle size 1,1 cells 20,2") + "fem renumber columnwise\n" +
             "fem renumber rowwise\nfem renumber\n");
  BOOST_TEST(agree(outcome.numbers("band before"), {45, 9, 45}, 0));
  BOOST_TEST(outcome.number("band after") <= 13);
  BOOST_TEST(outcome.number("profile after") < outcome.number("profile before") / 3);
}

BOOST_AUTO_TEST_CASE(stripes_serve_conjugate_gradients_in_three_dimensions) {
  const Outcome outcome =
      script(mesh("box size 1,1,1 cells 20,20,20") + unit_source +
                 "fem define solve;c storage stripes tolerance 1e-10\n" + solve_and_list,
             {"--grow"});
  BOOST_TEST(agree({outcome.number("max u")}, {5.642818163e-02}, 1e-8));
  BOOST_TEST(outcome.number("iterations") > 1);
  BOOST_TEST(outcome.number("residual") <= 1e-10);
}

BOOST_AUTO_TEST_CASE(a_forbidden_ijstep_becomes_the_nearest_with_a_note) {
  struct Choice {
    std::string options;
    int asked;
    int used;
  };
  for (const auto& [options, asked, used] : std::vector<Choice>{
           {"format profile", 0, 8},
           {"format profile", 2, 1},
           {"format profile", 7, 8},
           {"format profile", 32, 8},
           {"format block", 32, 32},
           {"format block", 25, 32},
           {"format slab", 12, 8},
           {"format block substructure nodes 2", 8, 1},
           {"format block substructure nodes 2", 32, 32},
       }) {
    const Outcome outcome = script(
        fmt::format("{}{}fem define solve;c neqblk 8 neqbio 32 ijstep {} {}\nfem list solve\n",
                    mesh("line size 1 cells 3"), unit_source, asked, options));
    BOOST_TEST(outcome.number("ijstep") == used);
    BOOST_TEST((asked == 0 || asked == used
                    ? omits(outcome.out, "Note:")
                    : mentions(outcome.out, fmt::format("IJSTEP {} is not permitted, so {} is used",
                                                        asked, used))));
  }
}

BOOST_AUTO_TEST_CASE(substructuring_condenses_and_recovers_the_interior) {
  // On a line, the two elements between kept nodes act as one of twice the length.
  for (const std::string options : {"format profile", "format block neqbio 2 ijstep 2"}) {
    const Outcome outcome = script(mesh("line size 6 cells 6") + unit_source +
                                   fmt::format(R"(
fem group nodes 3,5 as joints
fem define solve;c substructure nodes joints {}
fem export matrix;k CONDENSED
fem export matrix;f CONDENSED_LOAD
fem solve
fem export matrix;u YP
)",
                                               options));
    BOOST_TEST_REQUIRE(succeeded(outcome));
    const DenseMatrix condensed = market_matrix(read("k.mtx"));
    BOOST_TEST(agree(condensed.at(0), {1, -0.5}, 1e-14));
    BOOST_TEST(agree(condensed.at(1), {-0.5, 1}, 1e-14));
    BOOST_TEST(agree(exported("f"), {2, 2}, 1e-14));
    BOOST_TEST(agree(exported("u"), {0, 2.5, 4, 4.5, 4, 2.5, 0}, 1e-14));
  }
}

BOOST_AUTO_TEST_CASE(out_of_core_solves_under_a_bound_and_leaves_no_files) {
  std::filesystem::create_directory(directory() / "scratch");
  const auto solve_with = [&](const std::string& options, std::size_t file_bytes = 0) {
    // The factor takes about 8 MB.
    return run({.arguments = {"--quiet", "--grow"},
                .input = mesh("rectangle size 1,1 cells 100,100") + unit_source +
                         "fem define solve;c out_of_core " + options + "\n" + solve_and_list,
                .file_bytes = file_bytes});
  };
  for (const std::string format : {"profile", "block", "slab"}) {
    const Outcome outcome = solve_with("scratch memory 2 format " + format);
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(agree({outcome.number("max u")}, {7.367715907e-02}, 1e-9));
  }
  BOOST_TEST(failed_with(solve_with("scratch memory 2", 1 << 20), "the disk is full"));
  BOOST_TEST(failed_with(solve_with("scratch memory 0.001"), "too small"));
  BOOST_TEST(failed_with(solve_with("nowhere"), "no directory \"nowhere\""));
  BOOST_TEST(std::filesystem::is_empty(directory() / "scratch"));
}

BOOST_AUTO_TEST_CASE(a_zero_pivot_names_its_node) {
  write("singular.mtx",
        "%%MatrixMarket matrix coordinate real symmetric\n4 4 5\n1 1 1\n2 2 1\n3 2 2\n3 3 4\n4 4 "
        "1\n");
  for (const std::string format : {"profile", "block", "slab"}) {
    const Outcome outcome = script(mesh("line size 1 cells 3") + R"(
fem renumber mesh node_offset 100
fem define equation;c poisson
fem define initial;c fix 0 nodes xmin
fem import matrix;singular
fem define solve;c format )" + format +
                                   "\nfem solve\n");
    BOOST_TEST(failed_with(outcome, "Zero pivot at node 103"));
  }
}

BOOST_AUTO_TEST_CASE(what_a_change_outdates_is_reported) {
  const std::string start = mesh("rectangle size 1,1 cells 4,4") + unit_source + "fem solve\n";
  const std::string change = "fem define material;c source 2\n";
  BOOST_TEST(mentions(Workspace().script(start + change + "fem list solution\n").err,
                      "The problem has changed"));
  BOOST_TEST(succeeded(Workspace().script(start + change + solve_and_list)));
  BOOST_TEST(mentions(
      Workspace().script(start + "fem export matrix;k\nfem import matrix;k\n" + change).err,
      "set aside"));
  BOOST_TEST(
      failed_with(Workspace().script(start + "fem list stripes greedy trimmed\n"), "conflicts"));
}

BOOST_AUTO_TEST_CASE(a_minimal_file_allows_for_the_storage_chosen) {
  const std::string start = mesh("rectangle size 1,1 cells 4,4") + unit_source;
  const std::string storage = "fem define solve;c storage row_column\n";
  BOOST_TEST(succeeded(
      Workspace().script(start + "fem solve\n" + storage +
                         "fem define parameters;w;m minimal\nfem define parameters;r;m\n" + start +
                         storage + "fem solve\n")));
}

BOOST_AUTO_TEST_SUITE_END()
