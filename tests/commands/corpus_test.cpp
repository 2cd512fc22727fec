#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/corpus.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

/// The rows of one of the tables that describe cm, which lie beside the corpus.
std::vector<Words> table_rows(const std::filesystem::path& path) {
  std::vector<Words> rows;
  for (const std::string& line : split(read_file(path), '\n')) rows.push_back(split(line, '\t'));
  rows.erase(rows.begin());
  return rows;
}

/// Whether the reply to `COMMAND ?` is about that command, be it one that femish has or lacks.
bool is_about(std::string reply, const std::string& command) {
  if (mentions(reply, "[;add]")) reply = replaced(reply, "[;add]", "");
  const std::string usage = "Usage: " + command;
  return reply.starts_with("Error: >>\"" + command + "\" is a CMISS command") ||
         (reply.starts_with(usage) && mentions(" ;[\n", reply.substr(usage.size(), 1)));
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(corpus_test, Workspace)

BOOST_AUTO_TEST_CASE(abbreviations_resolve_as_in_cm) {
  const auto table = corpus_path("../cmiss/commands.tsv");
  if (!table) return;

  struct Trial {
    std::string typed;
    std::string command;
    bool reaches;
  };
  std::vector<Trial> trials;
  for (const Words& row : table_rows(*table)) {
    const bool has_noun = row[4] != "-";
    const std::string command = "fem " + row[1] + (has_noun ? " " + row[4] : "");
    const std::string& verb = row[3];
    const std::string noun = has_noun ? row[6] : "";
    const auto add = [&](const std::string& first, const std::string& second, bool reaches) {
      trials.push_back({fmt::format("fem {} {} ?", first, second), command, reaches});
    };
    trials.push_back({command + " ?", command, true});
    add(verb, noun, true);
    if (verb.size() > 1) add(verb.substr(0, verb.size() - 1), noun, false);
    if (noun.size() > 1) add(verb, noun.substr(0, noun.size() - 1), false);
    if (has_noun) add(verb, row[4] + "zz", false);
  }
  BOOST_TEST(trials.size() > 2 * 421);

  // The log holds each command's echo, then its output or its error.
  std::string lines = "set output;log on\nset echo\n";
  for (const Trial& trial : trials) lines += trial.typed + "\n";
  pipe(lines);
  const std::string log = read("log.out");
  std::size_t place = 0;
  for (const Trial& trial : trials) {
    place = log.find("|" + trial.typed + "\n", place);
    BOOST_TEST_REQUIRE(place != std::string::npos, trial.typed);
    place += trial.typed.size() + 2;
    const std::string reply = log.substr(place, log.find('\n', place) + 1 - place);
    BOOST_TEST(is_about(reply, trial.command) == trial.reaches, trial.typed << " gave " << reply);
  }
}

BOOST_AUTO_TEST_CASE(the_start_up_file_is_that_of_cm) {
  const auto table = corpus_path("../cmiss/parameters.tsv");
  if (!table) return;
  std::string expected = " CMISS Version 2.1  ippara File Version 1\n Heading:\n \n";
  for (const Words& row : table_rows(*table)) {
    expected += fmt::format("{}{:>{}}\n", replaced(row[2], "\"", ""), row[4], std::stoi(row[3]));
  }
  script("fem define parameters;w;start\n");
  BOOST_TEST(read("start.ippara") == expected);
}

BOOST_AUTO_TEST_CASE(a_file_that_cm_wrote_is_written_back_unchanged) {
  if (!copy_corpus_case(*this, "block")) return;
  BOOST_TEST(succeeded(script("fem define parameters;r;para\nfem define parameters;w;out\n")));
  BOOST_TEST(read("out.ippara") == read("para.ippara"));
}

BOOST_AUTO_TEST_CASE(every_parameter_file_keeps_its_values) {
  const auto corpus = corpus_path();
  if (!corpus) return;
  int file_count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*corpus)) {
    if (entry.path().extension() != ".ippara") continue;
    ++file_count;
    write("in.ippara", read_file(entry));
    const Outcome outcome = script("fem define parameters;r;in\nfem define parameters;w;out\n");
    BOOST_TEST_CONTEXT(entry.path()) {
      BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
      if (!is_sanitized) BOOST_TEST(outcome.peak_megabytes < 50);
      const std::map<std::string, long> kept = parameter_values(read("out.ippara"));
      for (const auto& [name, value] : parameter_values(read("in.ippara"))) {
        if (kept.contains(name)) {
          BOOST_TEST(kept.at(name) == value, name);
        } else {
          BOOST_TEST(mentions(outcome.err, "Unknown parameter \"" + name));
        }
      }
    }
  }
  BOOST_TEST(file_count >= 5);
}

BOOST_AUTO_TEST_CASE(the_block_gives_its_published_value) {
  if (!copy_corpus_case(*this, "block")) return;
  const Outcome outcome = run({.arguments = {"run.com"}});
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.value("max u") == "0.0714748759033");
  BOOST_TEST(exists("block.vtu"));
}

BOOST_AUTO_TEST_SUITE_END()
