#include <boost/test/unit_test.hpp>
#include <csignal>
#include <thread>

#include "robustness/samples.hpp"
#include "support/problems.hpp"
#include "support/skip.hpp"

using namespace femish::testing;

namespace {

const std::string solved = mesh("rectangle size 1,1 cells 6,6") + unit_source + "fem solve\n";

bool has_partial_file(const Workspace& workspace) {
  const std::filesystem::directory_iterator entries(workspace.directory());
  return std::any_of(begin(entries), end(entries), [](const auto& entry) {
    std::error_code gone;
    return entry.path().extension() == ".partial" && entry.file_size(gone) > 0;
  });
}

}  // namespace

BOOST_AUTO_TEST_SUITE(output_test)

BOOST_FIXTURE_TEST_CASE(a_full_disk_keeps_every_kind_of_earlier_file, Workspace) {
  const std::map<std::string, std::string> writers{{"f.ippara", "fem define parameters;w;f"},
                                                   {"f.ipnode", "fem define nodes;w;f"},
                                                   {"f.ipelem", "fem define elements;w;f"},
                                                   {"f.ipmatr", "fem write matrix;f"},
                                                   {"f.exnode", "fem export nodes;f"},
                                                   {"f.exelem", "fem export elements;f"},
                                                   {"f.vtu", "fem export vtk;f"},
                                                   {"f.mtx", "fem export matrix;f"},
                                                   {"f.opnode", "fem list nodes;f"},
                                                   {"f.png", "fem draw solution;f.png"},
                                                   {"f.svg", "fem draw matrix;f.svg"}};
  // LLVM's OpenMP needs a file of 1024 bytes for itself.
  for (const auto& [file, command] : writers) {
    write(file, "earlier");
    write("test.com", solved + command);
    BOOST_TEST(failed_with(run({.arguments = {"test.com", "--quiet"}, .file_bytes = 1024}),
                           "Cannot write " + file));
    BOOST_TEST(read(file) == "earlier");
    BOOST_TEST(!has_partial_file(*this));
  }
}

// The prompt holds the file open, half written, until it is killed.
BOOST_FIXTURE_TEST_CASE(a_kill_during_a_write_keeps_the_earlier_file, Workspace) {
  write("f.ipnode", "earlier");
  write("test.com", mesh("line size 1 cells 1") + R"(
pipe my $answers, my $typist
syswrite $typist, "5000" . "\n" x 1000
open STDIN, '<&', $answers
fem define nodes;p;f
)");
  const pid_t child = start({{"test.com", "--grow"}}, "/dev/null", "/dev/null", "/dev/null");
  for (int wait = 0; wait < 6000 && !has_partial_file(*this); ++wait)
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  kill(child, SIGKILL);
  BOOST_TEST(wait_for(child).status == 128 + SIGKILL);
  BOOST_TEST(has_partial_file(*this));
  BOOST_TEST(read("f.ipnode") == "earlier");
}

// Turkish has a decimal comma, and an I whose lower case is not i.
BOOST_FIXTURE_TEST_CASE(no_locale_changes_the_output, Samples) {
  const std::string locales = directory();
  if (!std::filesystem::exists("/usr/share/i18n/locales/tr_TR"))
    return skip("Debian's locales package is not installed");
  run({.arguments = {"-i", "tr_TR", "-f", "ISO-8859-9", locales + "/tr_TR"},
       .program = "/usr/bin/localedef"});
  const auto under = [&](const std::string& locale, const std::string& name) {
    const Outcome outcome = run({.arguments = {name, "--threads", "1"},
                                 .environment = {{"LOCPATH", locales}, {"LC_ALL", locale}}});
    BOOST_TEST(outcome.status == 0, name << ": " << outcome.err);
    return outcome.out + outcome.err;
  };
  write("mark.pl", "use POSIX; use locale; print localeconv->{decimal_point}");
  BOOST_TEST_REQUIRE(under("tr_TR", "mark.pl").ends_with(','));

  write("mixed.com", R"perl($half = 0.5
FEM DEFINE MESH;C LINE SIZE $half*3 CELLS 4
FEM DEFINE EQUATION;C POISSON
FEM DEFINE INITIAL;C FIX "SIN(1.5*PI*x)" NODES XMIN,XMAX
fem solve
fem list solution
printf "%g %s\n", $half, $half
fem draw solution;out.svg
fem export vtk;out
print map { open my $file, '<', "out.$_"; <$file> } qw(svg vtu)
)perl");
  scripts.insert("mixed.com");
  for (const std::string& name : scripts)
    BOOST_TEST((under("tr_TR", name) == under("C", name)), name);
}

BOOST_FIXTURE_TEST_CASE(names_stay_text, Workspace) {
  const Outcome outcome = pipe(solved + R"(
$file = 'a $(touch ran) `touch ran` <b>&|'
fem export $_;$file for qw(vtk nodes elements)
fem draw mesh;$file
$group = "g\n Node: 99\n"
fem export nodes;broken as $group
open $points, '>', 'points.csv'; print $points "0,0,1\n"; close $points
fem import data;points field
fem export data;whole field_nums 1
fem export data;broken as $group
fem export data;broken field_nums 1 field_name $group
)");
  for (const std::string extension : {"vtu", "exnode", "exelem", "png"})
    BOOST_TEST(exists("a $(touch ran) `touch ran` <b>&|." + extension));
  BOOST_TEST(!exists("ran"));
  BOOST_TEST(omits(read("a $(touch ran) `touch ran` <b>&|.vtu"), "<b>"));
  BOOST_TEST(failed_with(outcome, "control character"));
  BOOST_TEST(!exists("broken.exnode"));
  BOOST_TEST(exists("whole.exdata"));
  BOOST_TEST(!exists("broken.exdata"));
}

BOOST_AUTO_TEST_SUITE_END()
