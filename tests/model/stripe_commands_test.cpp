#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "support/problems.hpp"

using namespace femish::testing;

// The figures are from Melhem's "Determination of stripe structures for finite element matrices",
// or from an independent implementation of it.
namespace {

/// Laplace's equation in one of Melhem's discretisations. `holes` is like "2,3,3,5;4,4,3,4".
std::string grid(const std::string& cells, const std::string& holes, const std::string& kind) {
  const std::map<std::string, std::string> shapes{
      {"FD5", "quad4"}, {"FE3", "tri3"}, {"FE4", "quad4"}, {"FE6", "tri6"}, {"FE9", "quad9"}};
  std::string options = fmt::format("rectangle size 1,1 cells {} shape {}", cells, shapes.at(kind));
  for (const std::string& hole : split(holes, ';')) options += " hole " + hole;
  return fmt::format("set capacity grow\n{}fem define equation;c laplace {}\n", mesh(options),
                     kind == "FD5" ? "five_point" : "");
}

std::string numbered(int colours) {
  return colours == 1 ? "fem renumber columnwise\n"
                      : fmt::format("fem renumber colour {}\n", colours);
}

const std::string example_36 = grid("4,7", "2,3,3,5;4,4,3,4", "FE4");
const std::map<std::string, std::string> class_names{
    {"S", "strict"}, {"N", "non-overlapping"}, {"O", "overlapping"}};

struct TableEntry {
  std::string kind;
  int colours;
  int stripes;
  bool is_strict;
};

const std::vector<TableEntry> table_1{
    {"FD5", 1, 5},  {"FE3", 1, 7},       {"FE4", 1, 9},        {"FE6", 1, 19},
    {"FE9", 1, 25}, {"FD5", 3, 7, true}, {"FE3", 3, 9, true},  {"FE4", 3, 11, true},
    {"FE6", 3, 23}, {"FE9", 3, 29},      {"FE6", 5, 23, true}, {"FE9", 5, 29, true}};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(stripe_commands_test, Workspace)

BOOST_AUTO_TEST_CASE(table_1_is_reproduced) {
  for (const auto& [kind, colours, stripes, is_strict] : table_1) {
    const Outcome outcome =
        script(grid("5,10", "", kind) + numbered(colours) + "fem list stripes\n");
    BOOST_TEST_CONTEXT(kind << " in " << colours << " colours") {
      BOOST_TEST(outcome.number("stripes") == stripes);
      BOOST_TEST((outcome.value("class") == "strict") == is_strict);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_36_node_example_is_numbered_as_published) {
  // The top line comes first, and 0 stands where there is no node.
  const std::map<int, std::string> figures{{1, R"(8 16 22 29 36
                                                  7 15 21 28 35
                                                  6 14 20 27 34
                                                  5 13  0 26 33
                                                  4 12  0  0  0
                                                  3 11 19 25 32
                                                  2 10 18 24 31
                                                  1  9 17 23 30)"},
                                           {3, R"(6 14 20 27 34
                                                  3 11 18 24 31
                                                  8 16 22 29 36
                                                  5 13  0 26 33
                                                  2 10  0  0  0
                                                  7 15 21 28 35
                                                  4 12 19 25 32
                                                  1  9 17 23 30)"}};
  for (const auto& [colours, figure] : figures) {
    script(example_36 + numbered(colours) + "fem define nodes;w;example\n");
    Vector numbers(40);
    double number = 0;
    for (const Vector& position : node_positions(read("example.ipnode"))) {
      numbers.at(5 * (7 - std::lround(7 * position[1])) + std::lround(4 * position[0])) = ++number;
    }
    BOOST_TEST(agree(numbers, numbers_in(figure), 0));
  }
}

BOOST_AUTO_TEST_CASE(the_reference_table_is_reproduced) {
  const Words lines =
      split(read_file(FEMISH_SOURCE_DIR "/tests/sparse/stripe_reference.tsv"), '\n');
  BOOST_TEST_REQUIRE(lines.size() == 30);
  const Words columns = split(lines[0], '\t');
  for (std::size_t line = 1; line < lines.size(); ++line) {
    std::map<std::string, std::string> row;
    for (const std::string& cell : split(lines[line], '\t')) {
      const std::string& column = columns.at(row.size());
      row[column] = class_names.contains(cell) ? class_names.at(cell) : cell == "-" ? "" : cell;
    }
    const Outcome outcome =
        script(grid(row["nx"] + "," + row["ny"], row["holes"], row["kind"]) +
               numbered(std::stoi(row["colours"])) +
               "fem list stripes $_ network for qw(constructive trimmed greedy)\n");
    BOOST_TEST_CONTEXT(lines[line]) {
      for (const char* name : {"order", "nonzeros", "band", "stripes", "class", "separation",
                               "cycles", "buffer", "communication"}) {
        BOOST_TEST(outcome.values(name).at(0) == row[name]);
      }
      for (const std::string name : {"class", "cycles"}) {
        BOOST_TEST(outcome.values(name).at(1) == row["trimmed_" + name]);
        BOOST_TEST(outcome.values(name).at(2) == row["greedy_" + name]);
      }
      BOOST_TEST(outcome.value("stripes") == row["greedy_stripes"]);
      BOOST_TEST(outcome.value("systolic cells") == row["band"]);
    }
  }
}

BOOST_AUTO_TEST_CASE(short_buffers_deadlock) {
  for (const auto& [setup, least] : std::map<std::string, int>{
           {grid("4,7", "", "FE4") + numbered(1), 4},
           {grid("4,7", "", "FE4") + numbered(3), 2},
           {grid("8,13", "3,6,5,9", "FE4") + numbered(3), 4},
       }) {
    for (const int buffer : {least - 1, least}) {
      const Outcome outcome =
          script(fmt::format("{}fem list stripes network buffer {}\n", setup, buffer));
      BOOST_TEST(outcome.values("deadlock").empty() == (buffer == least));
      BOOST_TEST(outcome.values("cycles").empty() == (buffer < least));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_analytic_schedule_has_the_reference_figures) {
  const Outcome outcome =
      script(grid("8,13", "3,6,5,9", "FE4") + numbered(3) + "fem list stripes schedule\n");
  BOOST_TEST(agree({outcome.number("gap"), outcome.number("d_min"), outcome.number("xi sum"),
                    outcome.number("max xi")},
                   {2, 4, 157, 3}, 0));
}

BOOST_AUTO_TEST_CASE(cuthill_mckee_then_greedy_has_the_reference_figures) {
  for (const auto& [setup, figures] : std::map<std::string, Vector>{
           {grid("4,7", "", "FE4"), {21, 13, 71}},
           {grid("5,10", "", "FE3"), {25, 9, 123}},
           {example_36, {13, 13, 62}},
           {grid("8,13", "3,6,5,9", "FE3"), {27, 11, 203}},
       }) {
    const Outcome outcome =
        script(setup + numbered(1) +
               "fem renumber cuthill_mckee start 1\nfem list stripes greedy network\n");
    BOOST_TEST(agree({outcome.number("band"), outcome.number("stripes"), outcome.number("cycles")},
                     figures, 0));
  }
}

BOOST_AUTO_TEST_CASE(the_properties_hold_on_random_pierced_grids) {
  std::mt19937 random(1987);
  const auto between = [&](unsigned least, unsigned most) {
    return least + static_cast<unsigned>(random() % (most - least + 1));
  };
  for (std::size_t trial = 0; trial < 5 * table_1.size(); ++trial) {
    // The holes lie in a band that leaves three cells below and above it: Melhem's width level 2.
    const unsigned across = between(3, 7);
    const unsigned up = between(8, 13);
    std::string holes;
    for (unsigned count = between(1, 3); count > 0; --count) {
      const unsigned left = between(1, across);
      const unsigned right = between(left, std::min(across, left + 1));
      const unsigned bottom = between(4, up - 3);
      holes += fmt::format("{},{},{},{};", left, right, bottom, between(bottom, up - 3));
    }
    const auto& [kind, colours, stripes, is_strict] = table_1[trial % table_1.size()];
    const std::string setup =
        grid(fmt::format("{},{}", across, up), holes, kind) + numbered(colours);
    const unsigned lines_per_colour = (up + 4) / 3;
    const bool is_bounded = kind == "FE4" && colours == 3;
    const Outcome outcome = script(fmt::format(
        "{}fem list stripes constructive network buffer {}\nfem list stripes greedy network\n",
        setup, is_bounded ? lines_per_colour - 1 : 1000));
    BOOST_TEST_CONTEXT(setup) {
      BOOST_TEST_REQUIRE(succeeded(outcome));
      BOOST_TEST(outcome.numbers("stripes").at(0) == stripes);
      BOOST_TEST(outcome.numbers("stripes").at(1) <= stripes);
      for (const double error : outcome.numbers("product error")) BOOST_TEST(error < 1e-12);
      if (is_strict) BOOST_TEST(outcome.values("class").at(0) == "strict");
      if (is_bounded) BOOST_TEST(outcome.numbers("cycles").at(0) == outcome.number("order"));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_grid_is_recognised_when_curved_scrambled_or_read_from_files) {
  const std::string curve = "fem change nodes map \"(1+x)*cos(2*y)\" \"(1+x)*sin(2*y)\"\n";
  const std::string analyse =
      "fem define equation;c laplace\n" + numbered(3) + "fem list stripes network\n";
  for (const auto& [kind, cycles] :
       std::map<std::string, int>{{"FE3", 114}, {"FE4", 114}, {"FE6", 724}, {"FE9", 730}}) {
    BOOST_TEST_CONTEXT(kind) {
      const std::string setup = grid("8,13", "3,6,5,9", kind) + curve +
                                "fem renumber nested_dissection\n" + geometry_files('w', "arc");
      const Outcome made = script(setup + analyse);
      const Outcome again = script(geometry_files('r', "arc") + analyse, {"--grow"});
      BOOST_TEST(made.number("cycles") == cycles);
      BOOST_TEST(again.number("cycles") == cycles);
      BOOST_TEST(again.value("communication") == made.value("communication"));
    }
  }
}

BOOST_AUTO_TEST_CASE(rowwise_is_columnwise_with_the_axes_exchanged) {
  const Outcome outcome =
      script(grid("7,4", "3,5,2,3;3,4,4,4", "FE4") +
             "fem renumber rcm\nfem renumber rowwise\nfem list stripes network\n");
  BOOST_TEST(
      agree({outcome.number("band"), outcome.number("cycles"), outcome.number("communication")},
            {19, 68, 90}, 0));
}

BOOST_AUTO_TEST_CASE(any_other_mesh_is_referred_to_rcm) {
  for (const char* options : {"box size 1,1,1 cells 2,2,2", "line size 1 cells 3"}) {
    for (const char* method : {"columnwise", "rowwise", "colour 3", "colour 5"}) {
      BOOST_TEST(failed_with(script(mesh(options) + "fem renumber " + method), "fem renumber rcm"));
    }
  }
  BOOST_TEST(failed_with(script(example_36 + "fem renumber rcm\nfem list stripes constructive\n"),
                         "fem list stripes greedy"));
}

BOOST_AUTO_TEST_SUITE_END()
