#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"
#include "support/skip.hpp"

using namespace femish::testing;

namespace {

const std::string node_line = " Max# global nodes                  (NPM)[1]:       200\n";

struct ParameterWorkspace : Workspace {
  std::string start_up_file() const {
    script("fem define parameters;w;start\n");
    return read("start.ippara");
  }

  /// Reads the text as a parameter file, then writes what is in force to out.ippara.
  Outcome read_and_write(std::string_view text) const {
    write("in.ippara", text);
    return script("fem define parameters;r;in\nfem define parameters;w;out\n");
  }

  std::map<std::string, long> written() const { return parameter_values(read("out.ippara")); }
};

std::string utf16(std::string_view text, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char letter : text) {
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  }
  return bytes;
}

std::string reversed_lines(std::string_view text) {
  std::string result;
  for (const std::string& line : split(text, '\n')) result.insert(0, line + "\n");
  return result;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(parameter_file_test, ParameterWorkspace)

BOOST_AUTO_TEST_CASE(the_file_has_the_layout_of_cm) {
  const std::string text = start_up_file();
  BOOST_TEST(
      text.starts_with(" CMISS Version 2.1  ippara File Version 1\n Heading:\n \n"
                       " Max# auxiliary parameters          (NAM)[1]:         5\n"));
  BOOST_TEST(mentions(text, node_line));
  BOOST_TEST(mentions(text, " USE_GAUSS_PT_MATERIALS  (0 or 1)[0]: 0\n"));
  BOOST_TEST(text.ends_with(" USE_TIME      (0 or 1)[1]: 1\n"));
  BOOST_TEST(parameter_values(text).size() == 115);
}

BOOST_AUTO_TEST_CASE(files_edited_by_hand_are_understood) {
  const std::string edited =
      replaced(start_up_file(), node_line, replaced(node_line, "200", "777"));
  for (const std::string& text : Words{
           edited,
           replaced(edited, "\n", "\r\n"),
           replaced(edited, "  ", "\t"),
           replaced(edited, " ", ""),
           "\xEF\xBB\xBF" + edited,
           utf16(replaced(edited, "\n", "\r\n"), false),
           utf16(edited, true),
           reversed_lines(edited),
           " max global NODES ( npm ) [1] :777",
           "! more nodes\n\nNPM = 777  ! was 200\n",
       }) {
    BOOST_TEST_CONTEXT(text.substr(0, 120)) {
      BOOST_TEST_REQUIRE(succeeded(read_and_write(text)));
      BOOST_TEST((written() == parameter_values(edited)));
    }
  }
}

BOOST_AUTO_TEST_CASE(an_unknown_name_is_a_warning) {
  const Outcome outcome = read_and_write("NP_RM = 5\nNEM = 9\n");
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(mentions(outcome.err, "\"NP_RM\" is ignored; did you mean NP_R_M?"));
  BOOST_TEST(mentions(outcome.err, "in.ippara:1"));
  BOOST_TEST(written().at("NEM") == 9);
}

BOOST_AUTO_TEST_CASE(every_parameter_may_be_zero_and_has_help) {
  std::string zeros;
  std::string questions;
  for (const auto& [name, value] : parameter_values(start_up_file())) {
    zeros += name + " = 0\n";
    questions += "help " + name + "\n";
  }
  BOOST_TEST_REQUIRE(succeeded(read_and_write(zeros)));
  const Outcome help = script(questions);
  BOOST_TEST(succeeded(help));
  for (const auto& [name, value] : written()) {
    BOOST_TEST(value == 0, name);
    BOOST_TEST(mentions(help.out, name + " "));
  }
}

BOOST_AUTO_TEST_CASE(a_bad_value_names_its_line_and_changes_nothing) {
  for (const auto& [lines, complaint] : std::map<std::string, std::string>{
           {"NPM = -5", "NPM cannot be negative"},
           {"NPM = many", "NPM is not a whole number"},
           {"NPM = 2.5", "NPM is not a whole number"},
           {"NPM = 1,000", "NPM is not a whole number"},
           {"NPM = 99999999999999999999", "NPM is too large"},
           {"nem = 7", "NEM is repeated: line 1"},
           {"USE_SPARSE = 2", "USE_SPARSE must be 0 or 1"},
           {"NP_R_M = 2000000000\nNKM = 1000000000", "NP_R_M is too large to reserve"},
       }) {
    write("bad.ippara", "NEM = 7\n\n" + lines + "\n");
    const Outcome outcome = pipe(mesh("line size 1 cells 4") + "fem define parameters;r;bad\n" +
                                 "fem list mesh\nfem define parameters;w;out\n");
    BOOST_TEST(failed_with(outcome, complaint));
    BOOST_TEST(mentions(outcome.err, "bad.ippara:3"));
    BOOST_TEST(outcome.number("nodes") == 5);
    BOOST_TEST(written().at("NEM") == 120);
  }
  BOOST_TEST(failed_with(read_and_write(""), "holds no parameters"));
}

BOOST_AUTO_TEST_CASE(a_limit_on_address_space_makes_a_value_unreservable) {
  if (is_sanitized) return skip("the sanitizer cannot run in a limited address space");
  write("huge.ippara", "\nNZ_GK_M = 2000000000\n");
  const Launch launch{
      .arguments = {"--quiet"},
      .input = mesh("line size 1 cells 4") + "fem define parameters;r;huge\nfem list mesh\n",
      .environment = {{"OPENBLAS_NUM_THREADS", "1"}, {"OMP_NUM_THREADS", "1"}},
      .address_space_bytes = std::size_t{4} << 30};
  const Outcome outcome = run(launch);
  BOOST_TEST(failed_with(outcome, "NZ_GK_M is too large to reserve"));
  BOOST_TEST(mentions(outcome.err, "huge.ippara:2"));
  BOOST_TEST(outcome.number("nodes") == 5);
}

BOOST_AUTO_TEST_CASE(reading_erases_the_model_and_writing_does_not) {
  const Outcome outcome = script(mesh("line size 1 cells 4") +
                                 "fem define parameters;w;same\nfem list mesh\n"
                                 "fem define parameters;l;same\nfem list mesh\n");
  BOOST_TEST(agree(outcome.numbers("nodes"), {5, 0}, 0));
  BOOST_TEST(mentions(outcome.out, node_line));
}

BOOST_AUTO_TEST_CASE(prompted_answers_are_adopted_and_saved) {
  const Outcome outcome = pipe("fem define parameters;p;typed\n7\n" + std::string(114, '\n') +
                               "fem define parameters;w;out\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  const std::map<std::string, long> adopted = written();
  BOOST_TEST(adopted.at("NAM") == 7);
  BOOST_TEST(adopted.at("NPM") == 1);
  BOOST_TEST(adopted.at("NYYM") == 0);

  const std::string warnings = read_and_write(read("typed.ippara")).err;
  BOOST_TEST(warnings.starts_with("Warning: NBM has no value, so it is 1"));
  BOOST_TEST(warnings.rfind("Warning") == 0);
  BOOST_TEST(mentions(warnings, "114 blanks"));
  BOOST_TEST((written() == adopted));
}

BOOST_AUTO_TEST_CASE(presets_are_found_from_any_directory_and_grow_in_turn) {
  write("elsewhere/keep", "");
  long fewer_nodes = 200;
  for (const std::string name : {"small", "medium", "large"}) {
    const Outcome outcome =
        script(fmt::format("set directory elsewhere\nfem define parameters;r;{}\n{}{}"
                           "fem solve\nfem define parameters;w;../out\n",
                           name, mesh("rectangle size 1,1 cells 25,11"), unit_source));
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(written().at("NPM") > fewer_nodes);
    fewer_nodes = written().at("NPM");
  }
  write("small.ippara", "NPM = 3\n");
  script("fem define parameters;w;out\n", {"-parameters", "small"});
  BOOST_TEST(written().at("NPM") == 3);
}

BOOST_AUTO_TEST_CASE(listings_have_the_layout_of_cm) {
  const std::string title = " \n Parameters for nx = 1:\n";
  const std::string square = mesh("rectangle size 1,1 cells 3,2");
  BOOST_TEST(script(square + "fem list parameters NP_R_M\n").out ==
             title +
                 " NPM    =       200 NPT(0..nr)      =        12        12\n"
                 " NP_R_M =       200 NPNODE(0,0..nr) =        12        12\n"
                 " NPTM   =         1\n");
  BOOST_TEST(script(square + "fem list parameters nn\n").out ==
             title + " NNM    =        12 NNT(nb)         =         4\n");
  BOOST_TEST(script("fem list parameters use\n")
                 .out.starts_with(title + " \n USE_BEM     =1              USE_DATA      =1\n"
                                          " USE_GRAPHICS   =1\n"));

  const Outcome all = script(square + unit_source + "fem solve\nfem list parameters;all\n");
  BOOST_TEST(omits(all.out, "NPM"));
  for (const char* row :
       {" NEM    =       120 NET(0..nr)      =         6         6\n",
        " NOM    =       450 NOT(1,1,0..nr,nx) =         2         2\n", " NZT(nc,nx) =        70",
        "  NZ_GK_M=    202500  NZ_GKK_M=    202500\n", " NIMAGEM=         1\n"}) {
    BOOST_TEST(mentions(read("all.oppara"), row));
  }
}

BOOST_AUTO_TEST_SUITE_END()
