// Runs what README.md and docs/ show. The word after a block's opening fence says how:
//
//     sh        shell commands, which must succeed
//     perl      a script, which must succeed without a warning
//     console   lines typed after "> " and what they print; a page's blocks are one session

#include <boost/test/unit_test.hpp>

#include "support/workspace.hpp"

using namespace femish::testing;

namespace {

const std::filesystem::path source_tree = FEMISH_SOURCE_DIR;

std::vector<std::filesystem::path> pages() {
  std::vector<std::filesystem::path> paths{source_tree / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_tree / "docs")) {
    if (entry.path().extension() == ".md") paths.push_back(entry.path());
  }
  return paths;
}

std::vector<std::string> blocks_of(const std::filesystem::path& page, const std::string& language) {
  std::vector<std::string> blocks;
  bool inside = false;
  for (const std::string& line : split(read_file(page), '\n')) {
    if (line.starts_with("```")) {
      inside = line == "```" + language;
      if (inside) blocks.emplace_back();
    } else if (inside) {
      blocks.back() += line + '\n';
    }
  }
  return blocks;
}

/// Runs `check` on every block in a language. There must be some.
void for_each_block(const std::string& language, void (*check)(const std::string&)) {
  int block_count = 0;
  for (const std::filesystem::path& page : pages()) {
    for (const std::string& block : blocks_of(page, language)) {
      BOOST_TEST_CONTEXT(page << ":\n" << block) { check(block); }
      ++block_count;
    }
  }
  BOOST_TEST(block_count > 0);
}

// In a stand-in for a built checkout, whose build.sh has only `run` left to do.
void check_shell_commands(const std::string& commands) {
  const Workspace workspace;
  workspace.write("build.sh", R"(#!/bin/sh
case $1 in
  run) shift && exec build/femish -batch "$@" ;;
  "" | test | bench) ;;
  *) exit 2 ;;
esac
)");
  const std::filesystem::path& checkout = workspace.directory();
  permissions(checkout / "build.sh", std::filesystem::perms::owner_all);
  create_directory(checkout / "build");
  create_symlink(FEMISH_EXECUTABLE, checkout / "build/femish");
  create_directory_symlink(source_tree / "examples", checkout / "examples");
  BOOST_TEST(succeeded(workspace.run({.arguments = {"-ec", commands}, .program = "/bin/sh"})));
}

void check_script(const std::string& script) { BOOST_TEST(succeeded(Workspace().script(script))); }

/// Without what may differ from run to run: blank lines, trailing blanks and rounding errors.
std::string comparable(const std::string& output) {
  std::string text;
  for (const std::string& line : split(output, '\n')) {
    const std::size_t end =
        line.starts_with(" residual =") ? line.find('=') : line.find_last_not_of(' ');
    if (end != std::string::npos) text += line.substr(0, end + 1) + '\n';
  }
  return text;
}

void check_session(const std::vector<std::string>& blocks) {
  std::string typed;
  std::string shown;
  for (const std::string& block : blocks) {
    for (const std::string& line : split(block, '\n')) {
      if (line.starts_with("> ")) {
        typed += line.substr(2) + '\n';
      } else {
        shown += (line.starts_with("  prompt:") ? replaced(line, "prompt", "stdin") : line) + '\n';
      }
    }
  }
  const Outcome outcome =
      Workspace().run({.arguments = {"-c", R"("$0" --quiet 2>&1)", FEMISH_EXECUTABLE},
                       .input = typed,
                       .program = "/bin/sh"});
  BOOST_TEST(comparable(outcome.out) == comparable(shown));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(manual_test)

BOOST_AUTO_TEST_CASE(the_command_reference_is_current) {
  const bool is_current =
      Workspace().script("fem document\n").out == read_file(source_tree / "docs/commands.md");
  BOOST_TEST(is_current, "run: build/femish -execute 'fem document;docs/commands' </dev/null");
}

BOOST_AUTO_TEST_CASE(shell_commands_succeed) { for_each_block("sh", check_shell_commands); }

BOOST_AUTO_TEST_CASE(scripts_succeed) { for_each_block("perl", check_script); }

BOOST_AUTO_TEST_CASE(sessions_print_what_is_shown) {
  BOOST_TEST(!blocks_of(source_tree / "docs/tutorial.md", "console").empty());
  for (const std::filesystem::path& page : pages()) {
    BOOST_TEST_CONTEXT(page) { check_session(blocks_of(page, "console")); }
  }
}

BOOST_AUTO_TEST_SUITE_END()
