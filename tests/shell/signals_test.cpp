#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <csignal>

#include "support/problems.hpp"
#include "support/terminal.hpp"

using namespace femish::testing;

namespace {

const std::string handler_given_back = "{ local $SIG{INT} = local $SIG{TERM} = sub {}; }\n";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(signals_test, Workspace)

BOOST_AUTO_TEST_CASE(a_run_that_is_interrupted_says_so_and_dies_of_the_signal) {
  for (const std::string& start : {std::string(), handler_given_back,
                                   std::string("$SIG{INT} = sub {}; $SIG{INT} = 'DEFAULT'\n")}) {
    write("job.com", "END { print 'end' }\n" + start + "kill 'INT', $$\nsleep 60\nprint 'on'\n");
    const Outcome outcome =
        script(fmt::format("system '{}', 'job', '--quiet'\nprint ' ', $?\n", FEMISH_EXECUTABLE));
    BOOST_TEST(mentions(outcome.err, "Error: >>Interrupted"));
    BOOST_TEST(outcome.out == fmt::format("end {}", SIGINT));
  }
}

BOOST_AUTO_TEST_CASE(a_script_may_handle_or_ignore_signals) {
  const Outcome outcome = script(R"($SIG{INT} = $SIG{TERM} = sub { print @_ }
$SIG{HUP} = 'IGNORE'
kill $_, $$ for qw(HUP INT TERM)
)");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.out == "INTTERM");
}

// The history is open for as long as the solve, which would not end.
BOOST_AUTO_TEST_CASE(a_fatal_signal_leaves_no_temporary_file) {
  for (const int signal : {SIGTERM, SIGHUP}) {
    const Outcome outcome = script(handler_given_back + mesh("line size 1 cells 2") +
                                   fmt::format("$signal = {}\n", signal) + R"(
fem define equation;c diffusion
fem define solve;c history endless keep_every 1000000
$parent = $$
if (!fork) {
  select undef, undef, undef, 0.01 until glob('*.partial') or getppid != $parent
  kill $signal, $parent if getppid == $parent
  exit
}
fem solve to 1e9 delta_t 1
)");
    BOOST_TEST(outcome.status == 128 + signal, outcome.err);
    BOOST_TEST(script("print glob 'endless*'\n").out == "");
  }
}

// The child leaves before the leak checker can count what OpenMP kept for its parent's threads.
BOOST_AUTO_TEST_CASE(the_child_of_a_fork_can_use_threads) {
  const Outcome outcome = script(mesh("box size 1,1,1 cells 20,20,20") + unit_source + R"(
fem solve
$child = fork
alarm 100
fem define material;c source 2
fem solve
use POSIX ()
POSIX::_exit(0) if !$child
waitpid $child, 0
print " status = $?\n"
)",
                                 {"--grow", "--threads", "2"});
  BOOST_TEST(outcome.value("status") == "0");
}

// A Perl script stands for a shell with job control, since an orphaned process cannot be stopped.
BOOST_AUTO_TEST_CASE(the_prompt_gives_the_terminal_back_and_takes_it_again) {
  write("shell.com", fmt::format("$femish = '{}'\n", FEMISH_EXECUTABLE) + R"(use POSIX
sub show_echo {
  my $terminal = POSIX::Termios->new
  $terminal->getattr(0)
  print "@_ with echo ", $terminal->getlflag & ECHO ? 1 : 0, ".\n"
}
$SIG{TTOU} = 'IGNORE'
$job = fork
if (!$job) {
  setpgid 0, 0
  tcsetpgrp 0, $$
  exec $femish, '--quiet'
}
waitpid $job, WUNTRACED
show_echo('stopped')
kill 'CONT', $job
select undef, undef, undef, 0.01 until -e 'resumed'
show_echo('resumed')
kill 'TERM', $job
waitpid $job, 0
show_echo("signal $?")
)");
  Terminal terminal(*this, {"shell", "--quiet", "-batch"});
  terminal.await("> ");
  terminal.type("\x1a");
  BOOST_TEST(mentions(terminal.await(".\n"), "stopped with echo 1"));
  terminal.await("> ");
  terminal.type("fem ass\t");
  terminal.await("assemble");
  write("resumed", "");
  BOOST_TEST(mentions(terminal.await(".\n"), "resumed with echo 0"));
  BOOST_TEST(mentions(terminal.await(".\n"), "signal 15 with echo 1"));
}

BOOST_AUTO_TEST_SUITE_END()
