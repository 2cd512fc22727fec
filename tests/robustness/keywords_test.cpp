// The build gathers the commands in the order of their files, so no meaning may depend on it.

#include <boost/test/unit_test.hpp>
#include <map>
#include <set>

#include "commands/commands.hpp"

BOOST_AUTO_TEST_SUITE(keywords_test)

BOOST_AUTO_TEST_CASE(no_abbreviation_fits_two_of_our_words) {
  std::map<std::string, std::set<std::string_view>> notations_by_typing;
  for (const femish::Command& command : femish::commands::all()) {
    std::string path;
    for (const std::string_view notation : femish::split(command.words)) {
      const femish::Keyword keyword(notation);
      for (std::size_t length = keyword.shortest; length <= keyword.word.size(); ++length)
        notations_by_typing[path + keyword.word.substr(0, length)].insert(notation);
      path += keyword.word + " ";
    }
  }
  BOOST_TEST(notations_by_typing.contains("fem list solu"));
  for (const auto& [typed, notations] : notations_by_typing)
    BOOST_TEST(notations.size() == 1U, typed << " fits " << *notations.begin() << " and another");
}

BOOST_AUTO_TEST_CASE(no_two_commands_have_one_name) {
  std::set<std::string> names;
  for (const femish::Command& command : femish::commands::all())
    BOOST_TEST(names.insert(command.name()).second, command.name());
}

BOOST_AUTO_TEST_SUITE_END()
