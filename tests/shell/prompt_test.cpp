#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"
#include "support/terminal.hpp"

using namespace femish::testing;

namespace {

const std::string control_a = "\x01";
const std::string control_c = "\x03";
const std::string control_d = "\x04";
const std::string control_e = "\x05";
const std::string control_p = "\x10";

struct AtPrompt : Workspace {
  AtPrompt() { terminal.await_prompt(); }

  /// The line that the keys leave, which is wrapped in a print statement to be seen.
  std::string line_after(const std::string& keys) {
    terminal.type(keys + control_a + "print uc('line['), '" + control_e + "', \"]\\n\"\n");
    terminal.await("LINE[");
    const std::string shown = terminal.await_prompt();
    return shown.substr(0, shown.find(']'));
  }

  Terminal terminal{*this};
};

}  // namespace

BOOST_AUTO_TEST_SUITE(prompt_test)

BOOST_FIXTURE_TEST_CASE(errors_do_not_end_the_session_and_control_d_does, AtPrompt) {
  BOOST_TEST(mentions(terminal.enter("fem draw lines"), "not implemented"));
  terminal.type("for $i (6..7) {\n");
  terminal.await("\n... ");
  BOOST_TEST(mentions(terminal.enter("print $i * 7, qq(\\n) }"), "\n42\n49\n"));
  terminal.type(control_d);
  BOOST_TEST(terminal.exit_status() == 0);
}

BOOST_FIXTURE_TEST_CASE(history_lasts_between_sessions, AtPrompt) {
  terminal.enter("print 6 * 7, qq(\\n)");
  terminal.type(control_d);
  terminal.exit_status();

  Terminal later(*this);
  later.await_prompt();
  BOOST_TEST(mentions(later.enter(control_p), "\n42\n"));
}

BOOST_FIXTURE_TEST_CASE(tab_completes_every_kind_of_word, AtPrompt) {
  write("plate.ipnode", "");
  write("plank.ipelem", "");
  write("meshes/beam.ipnode", "");
  terminal.enter("fem define mesh;c line size 1 cells 2");
  terminal.enter("fem group nodes 2 as apex");
  terminal.enter("fem group elements 1 as apron");
  for (const auto& [keys, line] : std::map<std::string, std::string>{
           {"fe\t", "fem "},
           {"fem ass\t", "fem assemble "},
           {"fem def para\t", "fem def parameters "},
           {"fem define mesh;c rect\tcel\t", "fem define mesh;c rectangle cells "},
           {"fem define solve;c storage st\t", "fem define solve;c storage stripes "},
           {"fem list nodes nodes 1,ap\t", "fem list nodes nodes 1,apex "},
           {"fem list elements elements ap\t", "fem list elements elements apron "},
           {"fem define nodes;r;pl\t", "fem define nodes;r;plate "},
           {"fem define elements;r;pl\t", "fem define elements;r;plank "},
           {"fem define bases;r;pl\t", "fem define bases;r;pl"},
           {"fem define nodes;r;me\t\t", "fem define nodes;r;meshes/beam "},
           {"fem define parameters;r;med\t", "fem define parameters;r;medium "},
           {"help NP_\t", "help NP_R_M "},
       }) {
    BOOST_TEST(line_after(keys) == line);
  }
}

BOOST_FIXTURE_TEST_CASE(help_is_at_hand, AtPrompt) {
  BOOST_TEST(mentions(terminal.enter("?"), "fem"));
  BOOST_TEST(mentions(terminal.enter("fem ?"), "\n   assemble\n"));
  BOOST_TEST(mentions(terminal.enter("fem list ?"), "\n     nodes\n"));
  BOOST_TEST(mentions(terminal.enter("fem solve ?"), "Usage: fem solve"));
  BOOST_TEST(mentions(terminal.enter("help"), "  fem renumber "));
  BOOST_TEST(mentions(terminal.enter("help def mesh"), "Example: fem define mesh;c"));
  BOOST_TEST(mentions(terminal.enter("help np_r_m"), "nodes in a region"));
}

BOOST_FIXTURE_TEST_CASE(control_c_clears_the_line_and_any_open_block, AtPrompt) {
  terminal.type("if (0) {\n");
  terminal.await("\n... ");
  terminal.type("half a line");
  terminal.await("half a line");
  terminal.type(control_c);
  terminal.await_prompt();
  BOOST_TEST(line_after("fresh") == "fresh");
}

BOOST_FIXTURE_TEST_CASE(control_c_stops_a_perl_loop_despite_eval, AtPrompt) {
  terminal.type("$kept = 42; print uc qq(looping\\n); while (1) { eval { 1 while 1 } }\n");
  terminal.await("LOOPING");
  terminal.type(control_c);
  BOOST_TEST(mentions(terminal.await_prompt(), "Interrupted"));
  BOOST_TEST(mentions(terminal.enter("print qq($kept\\n)"), "\n42\n"));
}

BOOST_FIXTURE_TEST_CASE(control_c_stops_a_solve_and_keeps_the_model, AtPrompt) {
  write("setup.com", "set capacity grow\n" + mesh("rectangle size 1,1 cells 100,100") +
                         unit_source + "fem define solve;c ijstep 1\nset echo\n");
  terminal.enter("read commands;setup");

  // The key may now and then fall between two solves.
  std::string report;
  for (int attempt = 0; attempt < 20 && !mentions(report, ">SOLVE>"); ++attempt) {
    terminal.type("while (1) {fem solve}\n");
    terminal.await("|fem solve");
    terminal.type(control_c);
    report = terminal.await_prompt();
  }
  BOOST_TEST(mentions(report, "Interrupted"));
  BOOST_TEST(mentions(report, ">SOLVE>"));
  terminal.enter("fem solve");
  BOOST_TEST(mentions(terminal.enter("fem list solution"), " max u = 0.0736771590"));
}

BOOST_FIXTURE_TEST_CASE(a_dialogue_asks_again_after_a_bad_answer_and_is_saved, AtPrompt) {
  terminal.type("fem define nodes;p;typed\n");
  for (const auto& [question, answer] : std::vector<std::pair<std::string, std::string>>{
           {"The number of nodes is [", "many"},
           {"The number of nodes is [", "1"},
           {"Number of coordinates [", ""},
           {"versions of nj=1 [", ""},
           {"versions of nj=2 [", ""},
           {"derivatives for coordinate 1 is [", ""},
           {"derivatives for coordinate 2 is [", ""},
           {"Node number [", "7"},
           {"The Xj(1) coordinate is [", "1.5"},
           {"The Xj(2) coordinate is [", "-2"},
       }) {
    terminal.await(question);
    terminal.type(answer + "\n");
  }
  terminal.await_prompt();
  BOOST_TEST(mentions(terminal.enter("fem list nodes"), "Node    7"));
  BOOST_TEST(agree(node_positions(read("typed.ipnode")).at(0), {1.5, -2}, 0));
}

BOOST_FIXTURE_TEST_CASE(control_c_abandons_a_dialogue, AtPrompt) {
  terminal.enter("fem define mesh;c line size 1 cells 2");
  terminal.type("fem define parameters;p;abandoned\n");
  terminal.await("(NAM)[1]:");
  terminal.type(control_c);
  terminal.await_prompt();
  BOOST_TEST(mentions(terminal.enter("fem list mesh"), " nodes = 3\n"));
  BOOST_TEST(!exists("abandoned.ippara"));
}

BOOST_FIXTURE_TEST_CASE(a_prompt_follows_a_failed_script_except_in_batch, Workspace) {
  write("job.com", mesh("line size 1 cells 2") + "fem draw lines\n");
  BOOST_TEST(Terminal(*this, {"job", "-batch"}).exit_status() == 1);

  Terminal terminal(*this, {"job"});
  terminal.await("Type help");
  terminal.await_prompt();
  BOOST_TEST(mentions(terminal.enter("fem list mesh"), " nodes = 3\n"));
  terminal.type("quit\n");
  BOOST_TEST(terminal.exit_status() == 0);
}

BOOST_AUTO_TEST_SUITE_END()
