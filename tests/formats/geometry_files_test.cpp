#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const Words extensions{"ipcoor", "ipbase", "ipnode", "ipelem"};

struct GeometryWorkspace : Workspace {
  /// Two unit squares side by side, in pair.ipcoor and so on.
  GeometryWorkspace() {
    script(mesh("rectangle size 2,1 cells 2,1") + geometry_files('w', "pair"));
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(geometry_files_test, GeometryWorkspace)

BOOST_AUTO_TEST_CASE(every_shape_survives_writing_and_reading) {
  for (const char* options : {
           "line size 1 cells 3",
           "line size 1 cells 3 shape line3",
           "rectangle size 1,1e-3 cells 3,3 origin -0.1,1e-7",
           "rectangle size 1,2 cells 4,4 shape quad9 hole 2,2,2,3",
           "rectangle size 1,2 cells 3,3 shape tri3",
           "rectangle size 1,2 cells 3,3 shape tri6",
           "box size 1,2,3 cells 3,2,3",
           "box size 1,2,3 cells 2,1,2 shape hex27",
       }) {
    BOOST_TEST_CONTEXT(options) {
      const std::string report = unit_source + solve_and_list + "fem list mesh\n";
      const Outcome made = script(mesh(options) + geometry_files('w', "a") + report, {"--grow"});
      const Outcome again =
          script(geometry_files('r', "a") + geometry_files('w', "b") + report, {"--grow"});
      BOOST_TEST(succeeded(again));
      for (const char* name : {"max u", "nodes", "elements", "lines", "faces"}) {
        BOOST_TEST(again.value(name) == made.value(name));
      }
      for (const std::string& extension : extensions) {
        BOOST_TEST(read("b." + extension) == read("a." + extension));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(files_have_the_layout_of_cm) {
  BOOST_TEST(mentions(read("pair.ipcoor"), "\n Enter the number of global coordinates [2]: 2\n"));
  BOOST_TEST(mentions(read("pair.ipbase"), "\n Enter the number of Xi-coordinates [1]: 2\n"));
  BOOST_TEST(read("pair.ipnode").starts_with(" CMISS Version 2.1  ipnode File Version 2\n"));
  BOOST_TEST(agree(node_positions(read("pair.ipnode")).at(5), {2, 1}, 0));
  BOOST_TEST(
      mentions(read("pair.ipelem"), "global numbers for basis 1:     2     3     5     6\n"));
}

BOOST_AUTO_TEST_CASE(mode_l_reads_and_echoes) {
  const Outcome outcome = script(geometry_files('l', "pair") + "fem list mesh\n");
  BOOST_TEST(outcome.number("area") == 2);
  for (const char* question :
       {"global coordinates", "types of basis", "The Xj(2) coordinate", "Element number"}) {
    BOOST_TEST(mentions(outcome.out, question));
  }
}

BOOST_AUTO_TEST_CASE(mode_d_takes_the_defaults_and_touches_no_file) {
  const Outcome outcome = script(
      "fem define coordinates;d\nfem define bases;d\nfem define nodes;d\nfem list mesh\n"
      "fem define nodes;r;pair\nfem define elements;d\nfem list mesh\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("nodes"), {1, 6}, 0));
  BOOST_TEST(outcome.number("length") == 1);
  for (const std::string& extension : extensions) BOOST_TEST(!exists("test." + extension));
}

BOOST_AUTO_TEST_CASE(mode_p_saves_a_dialogue_that_reads_back) {
  // Perl ignores any blank lines that a dialogue leaves unread.
  const std::string defaults(20, '\n');
  const Outcome typed =
      pipe("fem define coordinates;p;typed\n1\n1\n" + defaults + "fem define bases;p\n" + defaults +
           "fem define nodes;p\n2\n\n\n\n1\n0.5\n2\n3\n"
           "fem define elements;p\n1\n1\n\n\n1 2\n" +
           defaults + "fem list mesh\n");
  BOOST_TEST(succeeded(typed));
  BOOST_TEST(typed.number("length") == 2.5);
  BOOST_TEST(script(geometry_files('r', "typed") + "fem list mesh\n").number("length") == 2.5);
}

BOOST_AUTO_TEST_CASE(add_keeps_what_is_there) {
  const Outcome outcome = script(geometry_files('r', "pair") + R"(
fem define;add nodes;r offset 10
fem define;a elements;r offset_nodes 10 offset_elements 5 as second
fem list mesh
fem list elements groups
fem define elements;r
fem list mesh
)");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("nodes"), {12, 12}, 0));
  BOOST_TEST(agree(outcome.numbers("elements"), {4, 2}, 0));
  BOOST_TEST(agree(numbers_in(outcome.value("second")), {6, 7}, 0));
}

BOOST_AUTO_TEST_CASE(spacing_line_ends_and_fortran_numbers_are_accepted) {
  write("pair.ipnode", replaced(read("pair.ipnode"), "2.0000000000000000", "0.3D+01"));
  for (const std::string& extension : extensions) {
    const std::string text = read("pair." + extension);
    write("pair." + extension,
          "\xEF\xBB\xBF" + replaced(replaced(text, "\n", " \r\n"), ": ", ":\t"));
  }
  const Outcome outcome = script(geometry_files('r', "pair") + "fem list mesh\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.number("area") == 3);
}

BOOST_AUTO_TEST_CASE(a_bad_file_is_named_with_its_line_and_the_mesh_is_kept) {
  struct Damage {
    std::string noun, extension, from, to, complaint;
  };
  for (const auto& [noun, extension, from, to, complaint] : std::vector<Damage>{
           {"coordinates", "ipcoor", "coordinates [2]: 2", "coordinates [2]: 7", "7"},
           {"bases", "ipbase", "Xi-coordinates [1]: 2", "Xi-coordinates [1]: two", "two"},
           {"nodes", "ipnode", "2.0000000000000000", "2,5", "2,5"},
           {"nodes", "ipnode", "2.0000000000000000", "NaN", "NaN"},
           {"nodes", "ipnode", "6]:      6\n Number", "6]:      7\n Number", "Node number"},
           {"nodes", "ipnode", "2]:      2\n", "2]:      -2\n", "-2"},
           {"elements", "ipelem", "5     6\n", "5     9\n", "Node 9"},
           {"elements", "ipelem", "5     6\n", "5\n", "4"},
           {"elements", "ipelem", "variable 1 is [1]:  1", "variable 1 is [1]:  3", "3"},
       }) {
    BOOST_TEST_CONTEXT(extension << " with " << to) {
      const std::string damaged = replaced(read("pair." + extension), from, to);
      write("bad." + extension, damaged);
      const Outcome outcome =
          pipe(geometry_files('r', "pair") + "fem define " + noun + ";r;bad\nfem list mesh\n");
      BOOST_TEST(failed_with(outcome, "bad." + extension + ":"));
      BOOST_TEST(mentions(outcome.err.substr(0, outcome.err.find('\n')), complaint));
      BOOST_TEST(outcome.number("area") == 2);
      BOOST_TEST(read("bad." + extension) == damaged);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_file_cut_short_is_an_error) {
  for (const std::string& extension : extensions) {
    const std::string whole = read("pair." + extension);
    for (const std::size_t length : {std::size_t{0}, whole.size() / 3}) {
      write("pair." + extension, whole.substr(0, length));
      BOOST_TEST(failed_with(script(geometry_files('r', "pair")), "pair." + extension));
    }
    write("pair." + extension, whole);
  }
}

BOOST_AUTO_TEST_CASE(a_failed_write_leaves_the_old_file) {
  const std::string before = read("pair.ipnode");
  const Outcome outcome = run({.arguments = {"--quiet"},
                               .input = mesh("line size 1 cells 100") + "fem define nodes;w;pair\n",
                               .file_bytes = 2000});
  BOOST_TEST(failed_with(outcome, "Cannot write pair.ipnode"));
  BOOST_TEST(read("pair.ipnode") == before);
}

// The last node of a strip is pushed back past its neighbour, which turns element 4 over.
BOOST_AUTO_TEST_CASE(a_listing_warns_only_of_the_inverted_elements_in_it) {
  const auto warnings = [](const std::string& list) {
    const std::string errors = Workspace()
                                   .script(R"(
fem define mesh;c rectangle size 4,1 cells 4,1
fem change nodes translate by -1.5,0 nodes xmax
fem list elements elements )" + list)
                                   .err;
    return errors.substr(errors.find("nodes xmax"));
  };
  BOOST_TEST(mentions(warnings("4"), "Element 4 is inverted"));
  BOOST_TEST(omits(warnings("3"), "inverted"));
  BOOST_TEST(omits(warnings("1"), "inverted"));
}

BOOST_AUTO_TEST_SUITE_END()
