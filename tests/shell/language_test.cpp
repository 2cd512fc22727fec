#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string nine_nodes = mesh("line size 8 cells 8");

}  // namespace

BOOST_FIXTURE_TEST_SUITE(language_test, Workspace)

BOOST_AUTO_TEST_CASE(words_may_be_spaced_cased_and_ordered_freely) {
  for (const char* command : {
           "fem define mesh;c rectangle size 2,3 cells 4,1",
           "FEM DEFINE MESH;C RECTANGLE SIZE 2,3 CELLS 4,1",
           "  fem   de me ; c  ce 4,1 rec si 2,3",
           "fem\tdefine\tmesh;c rectangle size=2,3 cells = 4,1;",
           R"(fem define mesh;c rectangle size "2,3" cells "4 1")",
           "fem define mesh;c rectangle size 2,3 cells 4,1 # cells 9,9",
           "fem define mesh;c rectangle size 2,3 cells 4,1 !origin nowhere",
       }) {
    BOOST_TEST_CONTEXT(command) {
      const Outcome outcome = script(fmt::format("{}\nfem list mesh\n", command));
      BOOST_TEST(succeeded(outcome));
      BOOST_TEST(outcome.number("nodes") == 10);
      BOOST_TEST(outcome.number("area") == 6);
    }
  }
}

BOOST_AUTO_TEST_CASE(lists_mix_numbers_ranges_and_groups) {
  const std::vector<std::pair<std::string, Vector>> lists{
      {"4", {4}},
      {"2..4", {2, 3, 4}},
      {"1..9:2,apex", {1, 3, 5, 7, 8, 9}},
      {"9..1:-4", {1, 5, 9}},
      {"5..1,2", {2}},
      {"XMAX,APEX,1", {1, 8, 9}},
      {"\"1 3..4\"", {1, 3, 4}},
      {"boundary", {1, 9}},
  };
  for (const auto& [list, members] : lists) {
    const Outcome outcome = script(fmt::format(
        "{}fem group nodes 8 as apex\nfem group nodes {} as chosen\nfem list nodes groups\n",
        nine_nodes, list));
    BOOST_TEST(agree(numbers_between(outcome.out, "chosen =", "\n"), members, 0));
  }
}

BOOST_AUTO_TEST_CASE(a_bad_command_says_what_is_wrong) {
  for (const auto& [command, complaint] : std::map<std::string, std::string>{
           {"fem group nodes 1..9:0 as g", "step of 0"},
           {"fem group nodes 1.5 as g", "\"1.5\" to an integer"},
           {"fem group nodes 10 as g", "Node 10 is not defined"},
           {"fem group nodes apex as g", "\"apex\" is not a node group"},
           {"fem group elements 9 as g", "Element 9 is not defined"},
           {"fem group nodes \"1 as g", "close the quotation"},
           {"fem define nodes", "needs a mode"},
           {"fem define nodes;read", "\";read\" is not a mode"},
           {"fem define nodes;r;absent", "File not found: absent.ipnode"},
           {"fem def el", "Did you mean \"fem define elements\"?"},
           {"fem lsit nodes", "Did you mean \"fem list\"?"},
           {"fem list ndoes", "Did you mean \"fem list nodes\"?"},
           {"set capcity grow", "Did you mean \"set capacity\"?"},
           {"fme list nodes", "Did you mean \"fem\"?"},
           {"solve", "Did you mean \"fem solve\"?"},
           {"fem draw lines", "\"fem draw lines\" is a CMISS command that is not implemented"},
           {"fem de ce;r", "\"fem define cell\" is a CMISS command that is not implemented"},
       }) {
    const Outcome outcome = script(nine_nodes + command + "\nprint 'went on'\n");
    BOOST_TEST(failed_with(outcome, complaint));
    BOOST_TEST(mentions(outcome.err, "\n  test.com:2: "));
    BOOST_TEST(outcome.out == "");
  }
}

BOOST_AUTO_TEST_CASE(an_unknown_option_is_a_warning_unless_strict) {
  const std::string text = nine_nodes + "fem list nodes gruops\n";
  const std::string complaint = R"(Unknown option "gruops"; the nearest known one is "groups")";
  const Outcome lenient = script(text);
  BOOST_TEST(lenient.status == 0);
  BOOST_TEST(mentions(lenient.err, "Warning: " + complaint));
  BOOST_TEST(failed_with(script(text, {"--strict"}), complaint));
}

BOOST_AUTO_TEST_CASE(a_stray_word_gets_the_hint_that_suits_it) {
  BOOST_TEST(mentions(script(nine_nodes + "fem list mesh sizes.txt\n").err, "follows a semicolon"));
  BOOST_TEST(mentions(script(nine_nodes + "fem refine at 0.2 * 2\n").err, "quotes"));
  BOOST_TEST(
      mentions(script(nine_nodes + "fem refine direction 1\n").err, "known ones are xi, at"));
}

BOOST_AUTO_TEST_CASE(help_searches_for_a_word_that_is_no_command) {
  BOOST_TEST(mentions(script("help torque\n").out, "fem evaluate reactions"));
}

BOOST_AUTO_TEST_CASE(the_default_name_is_the_last_one_given) {
  write("heart.com", "fem define elements;w\n");
  BOOST_TEST(succeeded(pipe(nine_nodes + R"(
fem define nodes;w
fem define nodes;w;Plate
fem list nodes;listing
fem define bases;w
read commands;heart
fem define nodes;w;"two words"
fem define nodes;w;2024-08
)")));
  for (const char* name : {"file.ipnode", "Plate.ipnode", "listing.opnode", "Plate.ipbase",
                           "heart.ipelem", "two words.ipnode", "2024-08.ipnode"}) {
    BOOST_TEST(exists(name), name);
  }
}

BOOST_AUTO_TEST_CASE(a_path_is_directory_then_path_then_name) {
  write("outer/inner/keep", "");
  const Outcome outcome = script(nine_nodes + R"(
fem define nodes;w;a;outer/
fem define nodes;w;b;outer/prefix_
set directory outer
fem define nodes;w;c
fem define nodes;w;d;inner/
fem define nodes;w;e;$ENV{HOME}/
set directory example outer/inner
fem define bases;w;;example
print "$example\n"
)");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.out ==
             " >>Default directory is outer/\n >>Example is outer/inner\nouter/inner/\n");
  for (const char* name : {"outer/a.ipnode", "outer/prefix_b.ipnode", "outer/c.ipnode",
                           "outer/inner/d.ipnode", "e.ipnode", "outer/inner/e.ipbase"}) {
    BOOST_TEST(exists(name), name);
  }
}

BOOST_AUTO_TEST_CASE(scripts_nest_and_share_variables) {
  write("middle.com", "$depth++\nfem read com;inner.com\n");
  write("inner.com", "$depth++\n");
  BOOST_TEST(script("$depth = 1\nread commands;middle\nprint $depth\n").out == "3");
}

BOOST_AUTO_TEST_CASE(an_error_abandons_every_enclosing_script) {
  write("inner.com", "\n\nfem draw lines\nprint 'inner'\n");
  const Outcome outcome = script("print 'start'\nread commands;inner\nprint 'outer'\n");
  BOOST_TEST(
      failed_with(outcome, "test.com:2: read commands;inner\n  inner.com:3: fem draw lines"));
  BOOST_TEST(outcome.out == "start");
  BOOST_TEST(outcome.err.rfind("Error:") == 0);
}

BOOST_AUTO_TEST_CASE(runaway_recursion_is_an_error) {
  write("other.com", "read commands;test\n");
  BOOST_TEST(failed_with(script("read commands;other\n"), "nested too deeply"));
}

BOOST_AUTO_TEST_CASE(echo_shows_lines_or_commands_or_nothing) {
  write("show.com", R"($n = 2 ## unseen
for (1..2) {set num_threads $_}
set echo
set num_threads $n
set echo off
set num_threads 1
)");
  const Outcome outcome = run({.arguments = {"show"}});
  BOOST_TEST(outcome.out.starts_with("femish "));
  BOOST_TEST(outcome.out.substr(outcome.out.find('\n') + 1) ==
             "> $n = 2 \n> for (1..2) {set num_threads $_}\n> set echo\n"
             "|set num_threads 2\n|set echo off\n");
}

BOOST_AUTO_TEST_CASE(set_output_copies_output_and_errors) {
  pipe(nine_nodes + "set output;log on\nfem list mesh\nfem draw lines\nprint 'from Perl'\n" +
       "set output off\nfem define cell\n");
  BOOST_TEST(mentions(read("log.out"), " nodes = 9\n"));
  BOOST_TEST(mentions(read("log.out"), "Error: >>\"fem draw lines\""));
  BOOST_TEST(omits(read("log.out"), "from Perl"));
  BOOST_TEST(omits(read("log.out"), "define cell"));
}

BOOST_AUTO_TEST_CASE(quit_leaves_from_any_depth) {
  for (const char* line : {"quit", "q", "QUIT", "fem quit", "fem list q", "if (1) {quit}"}) {
    write("inner.com", fmt::format("{}\nprint 'inner'\n", line));
    const Outcome outcome = script("read commands;inner\nprint 'outer'\n");
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.out == "");
  }
}

BOOST_AUTO_TEST_CASE(piped_lines_go_on_after_an_error) {
  const Outcome outcome = pipe("my $n = 4\nfem draw lines\nfor (1..2) {\n print $n\n}\nquit\n");
  BOOST_TEST(failed_with(outcome, "stdin:2: fem draw lines"));
  BOOST_TEST(outcome.out == "44");
}

BOOST_AUTO_TEST_CASE(a_script_may_come_from_windows) {
  const Outcome outcome =
      script("\xEF\xBB\xBF$n = 3\r\nfem de me;c line size 1 cells $n\r\nfem li me");
  BOOST_TEST(outcome.number("elements") == 3);
}

BOOST_AUTO_TEST_CASE(piped_lines_are_decoded_as_a_file_is) {
  using namespace std::string_literals;
  const Outcome outcome = pipe("# old Macintosh\r$n\xC2\xA0= 3\rprint $n\r\nprint <STDIN>\r\nrest");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.out == "3rest");
  BOOST_TEST(failed_with(pipe("\xFF\xFE#\0\n\0"s), "UTF-16"));
}

BOOST_AUTO_TEST_CASE(a_script_may_be_in_utf_32_with_no_mark) {
  std::string little_end_first;
  for (const char letter : std::string("print 7\n"))
    little_end_first.append(1, letter).append(3, '\0');
  BOOST_TEST(script(little_end_first).out == "7");
  BOOST_TEST(script(std::string(3, '\0') + little_end_first.substr(0, 29)).out == "7");
}

BOOST_AUTO_TEST_CASE(an_extension_may_be_in_capitals) {
  script(nine_nodes + R"(
fem define bases;w;a
fem define nodes;w
fem define elements;w
fem export nodes;a
fem export elements;a
rename "a.$_", uc "b.$_" for qw(ipbase ipnode ipelem exnode exelem)
)");
  for (const char* reading :
       {"fem define coordinates 1,1\nfem define bases;r;B.IPBASE\nfem define nodes;r\n"
        "fem define elements;r;B",
        "fem import mesh;B", "fem import mesh;B.EXELEM"}) {
    const Outcome outcome = script(fmt::format("{}\nfem list mesh\n", reading));
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.number("elements") == 8);
  }
  BOOST_TEST(failed_with(script("fem define bases;r;b\n"), "Did you mean B.IPBASE?"));

  write("JOB.COM", "print 'capitals'\n");
  write("JOB.com", "print 'usual'\n");
  BOOST_TEST(script("read commands;JOB\n").out == "usual");
}

BOOST_AUTO_TEST_CASE(start_up_runs_parameters_then_execute_then_the_file) {
  write("mine.ippara", "NPM = 321\n");
  write("job.com", "print \"$0 saw $n and @ARGV[0,1]\"\n");
  const Outcome outcome = run({.arguments = {"job", "-b", "-exe", "$n = 5; fem list parameters np",
                                             "-pa", "mine", "--quiet"}});
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(mentions(outcome.out, " NPM    =       321"));
  BOOST_TEST(outcome.out.ends_with("job saw 5 and job -b"));
}

BOOST_AUTO_TEST_CASE(version_and_help_run_nothing) {
  const Outcome version = script("die", {"--version"});
  BOOST_TEST(succeeded(version));
  BOOST_TEST(version.out.starts_with("femish "));
  const Outcome usage = script("die", {"--help"});
  BOOST_TEST(succeeded(usage));
  for (const char* flag : {"-batch", "-parameters", "-execute", "--grow", "--strict", "--quiet",
                           "--threads", "--version"}) {
    BOOST_TEST(mentions(usage.out, flag));
  }
}

BOOST_AUTO_TEST_CASE(bad_flags_stop_the_start) {
  for (const auto& [flags, complaint] : std::map<Words, std::string>{
           {{"--qiuet"}, "Did you mean --quiet?"},
           {{"-execute"}, "needs a value"},
           {{"-execute", "die 'early'"}, "early"},
           {{"--threads", "0"}, "thread"},
           {{"-parameters", "absent"}, "absent.ippara"},
           {{"-cmgui"}, "not implemented"},
           {{"second"}, "Only one script"},
       }) {
    const Outcome outcome = script("print 'ran'\n", flags);
    BOOST_TEST(failed_with(outcome, complaint));
    BOOST_TEST(outcome.out == "");
  }
  BOOST_TEST(failed_with(run({.arguments = {"absent"}}), "File not found: absent.com"));
}

BOOST_AUTO_TEST_CASE(lost_output_is_an_error) {
  const Outcome outcome = run({.arguments = {"-execute", "fem document"}, .file_bytes = 1000});
  BOOST_TEST(failed_with(outcome, "Some output could not be written"));
}

BOOST_AUTO_TEST_CASE(batch_asks_no_questions) {
  write("ask.com", "fem define coordinates;p\n");
  const Outcome outcome = run({.arguments = {"ask", "-batch"}, .input = std::string(20, '\n')});
  BOOST_TEST(failed_with(outcome, "No interactive input available"));
  BOOST_TEST(!exists("ask.ipcoor"));
}

BOOST_AUTO_TEST_SUITE_END()
