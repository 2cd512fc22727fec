#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

struct PerlWorkspace : Workspace {
  void check_prints(const std::string& text, const std::string& expected) const {
    BOOST_TEST_CONTEXT(text) {
      const Outcome outcome = script(text);
      BOOST_TEST(succeeded(outcome));
      BOOST_TEST(outcome.out == expected);
    }
  }

  /// Checks which commands run, as `set echo` shows them.
  void check_runs(const std::string& text, const std::string& expected) const {
    check_prints("set echo\n" + replaced(text, "COMMAND", "set num_threads"),
                 replaced(expected, "|", "|set num_threads "));
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(perl_test, PerlWorkspace)

BOOST_AUTO_TEST_CASE(pieces_are_substituted_as_in_cm_or_as_the_writer_meant) {
  const std::vector<std::pair<std::string, std::string>> pieces{
      {"1..9:2", "1..9:2"},
      {"-1.5", "-1.5"},
      {"010", "010"},
      {"$n+1", "4"},
      {"1..$n", "1,2,3"},
      {"@a", "1,2,5"},
      {"1/2", "0.5"},
      {"1-3", "-2"},
      {"sqrt(4)", "2"},
      {"0.0,-1.0", "0,-1"},
      {"$f.\"_x\"", "cube_x"},
      {"\"cube_$n\"", "\"cube_3\""},
      {"cube_$n", "cube_3"},
      {"${f}_x", "cube_x"},
      {"$f.x", "cube.x"},
      {"region=$n", "region=3"},
      {"../x/y", "../x/y"},
      {"1e-3", "1e-3"},
      {"$spaced", "\"a b\""},
      {"\"\"", ""},
      {"$h{key},$a[-1],$#a", "7,5,2"},
      {"sin(pi*x)", "sin(pi*x)"},
      // cm rejects or mangles these.
      {"$n + 1", "4"},
      {"1..$n:2", "1..3:2"},
      {"$dir$f", "datacube"},
      {"$dir/$f", "data/cube"},
      {"$f-$n", "cube-3"},
      {"a@b", "a@b"},
  };
  std::string text = R"($n=3; $f="cube"; @a=(1,2,5); %h=(key=>7); $dir="data"; $spaced="a b")";
  text += "\nset echo\n";
  for (const auto& [piece, value] : pieces) text += fmt::format("fem solve {} ?\n", piece);
  const Outcome outcome = script(text);
  BOOST_TEST_REQUIRE(succeeded(outcome));

  Words commands = split(outcome.out, '\n');
  std::erase_if(commands, [](const std::string& line) { return !line.starts_with('|'); });
  BOOST_TEST_REQUIRE(commands.size() == pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    BOOST_TEST(commands[i] == "|fem solve " + pieces[i].second + " ?");
  }
}

BOOST_AUTO_TEST_CASE(an_undefined_variable_fails_the_command) {
  BOOST_TEST(failed_with(script("\nset num_threads $unset\n"),
                         "Undefined variable $unset referenced in command>PERL\n  test.com:2:"));
}

BOOST_AUTO_TEST_CASE(commands_run_inside_perl) {
  check_runs("for $i (1..5:2) {COMMAND $i}", "|1\n|3\n|5\n");
  check_runs("if (0) {COMMAND 1} elsif (1) {COMMAND 2} else {COMMAND 3}", "|2\n");
  check_runs("$i = 0\nwhile ($i < 2)\n{\n  $i++\n  COMMAND $i\n}", "|1\n|2\n");
  check_runs("if (0) {\n  COMMAND 1\n}\n# otherwise\nelse {\n  COMMAND 2\n}", "|2\n");
  check_runs("later(2)\nsub later {\n  my ($n) = @_\n  COMMAND $n\n}", "|2\n");
  check_runs("$n = 2; COMMAND $n; COMMAND 1", "|2\n|1\n");
  check_runs("COMMAND 1 if 0\nCOMMAND 2 unless 0\nCOMMAND $_ for (1, 3)", "|2\n|1\n|3\n");
  check_runs("use strict\nuse warnings\nmy $n = 2\nCOMMAND $n", "|2\n");
}

BOOST_AUTO_TEST_CASE(statements_end_where_the_writer_meant) {
  check_prints("$a = 1\n$b = 2;\nprint $a + $b", "3");
  check_prints("@list = (1,\n  2,  # two\n  3)\nprint \"@list\"", "1 2 3");
  check_prints("$sum = 1 +\n  2\n  + 4\nprint $sum", "7");
  check_prints("print 'a'\n  . 'b'\nprint 'c'", "abc");
  check_prints("print 'a' if 1\nprint 'b'\n  if 0\nprint 'c'", "ac");
  check_prints("$s = ')'\nif ($s eq ')') {\n  print 'closes'\n}", "closes");
  check_prints("print 'opens'\n  if ($s ne \"(\")\nprint '!'", "opens!");
  check_prints("$x = 0\n  ? 'yes'\n  : 'no'\nprint $x", "no");
  check_prints("@up = sort { $a <=> $b }\n  (3, 1)\nprint @up", "13");
  check_prints("$n = 5\ndo { $n-- } while $n > 2\nprint $n", "2");
  check_prints("print \"one\nfem two\"", "one\nfem two");
  check_prints("OUTER: for $i (1..3) {\n  next OUTER if $i == 2\n  print $i\n}", "13");
}

BOOST_AUTO_TEST_CASE(a_statement_may_break_before_any_operand_or_operator) {
  const std::string start = "sub twice { my $n = shift\n$n * 2\n}\n$y = 4\n$h = {a => {b => 7}}\n";
  for (const auto& [expression, value] :
       std::vector<std::pair<std::string, std::string>>{{"10\n -sqrt(4)", "8"},
                                                        {"sqrt\n (16)", "4"},
                                                        {"twice\n (16)", "32"},
                                                        {"$h->{a}\n {b}", "7"},
                                                        {"8\n %3", "2"},
                                                        {"8\n /$y", "2"},
                                                        {"'a'\n x 3", "aaa"},
                                                        {"sub {\nreturn\n sqrt(9);\n}->()", "3"}}) {
    check_prints(fmt::format("{}$x = {};\nprint $x\n", start, expression), value);
  }
  check_prints("$t = time\n($a, $b) = (1, 2)\n-e 'test.com' and print $a + $b\n", "3");
}

BOOST_AUTO_TEST_CASE(commands_fit_perls_idioms) {
  check_runs("eval { COMMAND 2; 1 } or die\n", "|2\n");
  check_prints("0 && quit\nprint 'a'\n0 or quit\nprint 'b'\n", "a");
}

BOOST_AUTO_TEST_CASE(perl_that_looks_like_commands_or_blocks_is_left_alone) {
  check_prints("print <<END . 'x'\nfem list nodes # {\nEND\nprint 'y'", "fem list nodes # {\nxy");
  check_prints("$_ = 'a#b{'\nprint 'm' if /#b\\{/\ns{#}{X}\ntr/{/}/\nprint", "maXb}");
  check_prints("$half = 10 / 2 # a / b {\nprint $half", "5");
  check_prints("%h = (\n  fem => 1,\n  set => 2,\n)\nprint $h{set}, $h{fem}", "21");
  check_prints("$r = {\n  list => [4,\n    5],\n}\nprint $r->{list}[1], $#{$r->{list}}", "51");
  check_prints("@w = qw(\n  fem quit\n)\nprint scalar @w", "2");
  check_prints("=pod\n\nfem draw lines\n\n=cut\nprint 1", "1");
  check_prints("open(F, '>note') or die\nprint F 'hi'\nclose F\nopen F, '<note'\nprint <F>", "hi");
}

// The line after the block is read by the block, so the shell must not have taken it.
BOOST_AUTO_TEST_CASE(a_piped_block_runs_as_soon_as_it_closes) {
  for (const std::string body :
       {"$n = 1\nif ($n\n  > 0)\n\n{\n  set num_threads 1\n  print 7\n}", "$n = 14\n / 2\nprint $n",
        "$n = <<'}'\n\n# {\n}\nprint 7", "$n = q(\n}\n(#)\n#)\nprint 7", "=pod\n}\n=cut\nprint 7",
        "print 7\n# }\n\n if (1)", "$_ = 'a'\ns{a}\n# }\n{7}\nprint"}) {
    const Outcome outcome = pipe("if (1) {\n" + body + "\nprint scalar <STDIN>\n}\nnext line");
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.out == "7next line", body << " gave " << outcome.out);
  }
}

BOOST_AUTO_TEST_CASE(a_piped_block_may_be_long) {
  std::string text = "{\n";
  for (int term = 1; term <= 20'000; ++term) text += fmt::format("$sum += {}\n", term);
  BOOST_TEST(pipe(text + "}\nprint $sum\n").out == "200010000");
}

BOOST_AUTO_TEST_CASE(the_data_section_can_be_read) {
  check_prints("print <DATA>\n__DATA__\nfem 'one' \\\n{two\n", "fem 'one' \\\n{two\n");
}

BOOST_AUTO_TEST_CASE(modules_load_and_programs_run) {
  check_prints("use POSIX\nprint floor(2.5), fmod(7, 4)", "23");
  check_prints("use List::Util qw(sum)\nprint sum(1..4)", "10");
  check_prints("print 'a'\nsystem 'echo b; exit 3'\nprint $? >> 8, `echo c`", "ab\n3c\n");
}

BOOST_AUTO_TEST_CASE(a_failed_command_can_be_caught) {
  const std::string text =
      "$what = 'lines'\neval {fem draw $what}\nprint $@\n"
      "print 'false' unless cmiss('f dr lines')\nprint ' true' if cmiss('se cap grow')\n";
  for (const Outcome& outcome : {script(text), pipe(text)}) {
    BOOST_TEST(outcome.status == 0);
    BOOST_TEST(outcome.out == "Error in cmiss command \"fem draw $what\".\nfalse true");
    BOOST_TEST(mentions(outcome.err, ":2: fem draw lines"));
  }
}

BOOST_AUTO_TEST_CASE(commands_set_variables) {
  const Outcome outcome = script(mesh("box size 1,2,3 cells 1,1,2") +
                                 "fem list elements total\nprint \" volume = $MESH_VOLUME\"\n");
  BOOST_TEST(outcome.number("volume") == 6, boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(exit_gives_its_status_from_anywhere) {
  write("inner.com", "sub leave { exit 5 }\neval { leave() }\nprint 'inner'\n");
  for (const auto& [text, status] : std::map<std::string, int>{
           {"exit", 0},
           {"exit 3", 3},
           {"eval { exit 4 }", 4},
           {"eval {read commands;inner}", 5},
           {"die", 1},
           {"system 'exit 2'\nquit", 0},
       }) {
    const Outcome outcome = script(text + "\nprint 'went on'\n");
    BOOST_TEST(outcome.status == status, text << " gave " << outcome.status);
    BOOST_TEST(outcome.out == "");
  }
}

BOOST_AUTO_TEST_CASE(end_blocks_run_once_and_share_the_status) {
  check_runs("END {COMMAND 2}\nCOMMAND 1\nexit", "|1\n|2\n");
  check_prints("my $word = 'end'\nEND { print $word }\nquit\nnotes that are ((( not Perl {", "end");
  BOOST_TEST(script("END { print $? }\nfem draw lines").out == "1");
  BOOST_TEST(script("END { $? = 4 }").status == 4);
  BOOST_TEST(script("END {fem draw lines}").status != 0);
}

BOOST_AUTO_TEST_CASE(files_left_open_are_flushed) {
  script("open(F, '>note')\nprint F 'kept'\nquit\n");
  BOOST_TEST(read("note") == "kept");
}

BOOST_AUTO_TEST_CASE(errors_name_their_script_and_line) {
  write("library.com", "\nsub fail {\n  die \"stop\\n\"\n}\nsub draw {\n  fem draw lines\n}\n");
  for (const auto& [text, place] : std::map<std::string, std::string>{
           {"$x = = 3", "test.com:2: $x = = 3"},
           {"@a = (1,\n2)\nprint <<E;\n\nE\n$x = 1/0", "test.com:7: $x = 1/0"},
           {"for (1..2) {\n\n  fem draw lines\n}", "test.com:4: fem draw lines"},
           {R"(die "no place given\n")", "test.com:2: die"},
           {"use strict\n$undeclared = 1", "test.com:3: $undeclared = 1"},
           {"use No::Such::Module", "test.com:2: use No::Such::Module"},
           {"missing(1)", "test.com:2: missing(1)"},
           {"fe li no", "test.com:2: fe li no"},
           {"if (1) {", "test.com:2: if (1) {"},
           {"read commands;library\nfail()", "library.com:3"},
           {"read commands;library\ndraw()", "library.com:6: fem draw lines"},
       }) {
    const Outcome outcome = script("print 'first'\n" + text + "\n");
    BOOST_TEST(failed_with(outcome, "\n  " + place));
    BOOST_TEST(outcome.out.starts_with("first"), text);
  }
}

BOOST_AUTO_TEST_CASE(a_perl_keyword_is_not_taken_for_a_typo) {
  const Outcome outcome = script("last\n");
  BOOST_TEST(failed_with(outcome, "outside a loop"));
  BOOST_TEST(omits(outcome.err, "Did you mean"));
}

BOOST_AUTO_TEST_SUITE_END()
