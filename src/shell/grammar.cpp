#include "shell/grammar.hpp"

#include <fmt/core.h>

#include <boost/fusion/include/adapt_struct.hpp>
#include <boost/spirit/home/x3.hpp>

#include "core/error.hpp"
#include "core/text/text.hpp"

BOOST_FUSION_ADAPT_STRUCT(femish::Word, text, qualifiers)

namespace femish {

std::vector<Word> parse_words(std::string_view command) {
  namespace x3 = boost::spirit::x3;
  using x3::char_;
  using x3::lit;

  const auto blank = lit(' ') | '\t' | '\n' | '\r';
  const auto separator = blank | '=';
  const auto comment = (lit('!') | '#') >> x3::omit[*char_];
  // A quote within quotes is doubled. A backslash will do too, unless it must be a name's last
  // letter.
  const auto doubling = x3::rule<class Doubling, std::string>{} =
      '"' >> *((char_ - '"') | ('"' >> char_('"'))) >> '"';
  const auto escaping = x3::rule<class Escaping, std::string>{} =
      '"' >> *(('\\' >> char_('"')) | (char_ - '"')) >> '"' >> &(separator | ';' | x3::eoi);
  const auto quoted = x3::rule<class Quoted, std::string>{} = (&escaping >> escaping) | doubling;
  const auto bare = x3::rule<class Bare, std::string>{} =
      !(lit('"') | comment) >> x3::raw[+((',' >> quoted) | (char_ - separator - ';'))];
  const auto qualifier = x3::rule<class Qualifier, std::string>{} =
      *blank >> ';' >> *blank >> (quoted | bare | x3::attr(std::string()));
  const auto word = x3::rule<class WholeWord, Word>{} = (quoted | bare) >> *qualifier;
  const auto words = *separator >> *(word >> *separator) >> -comment;

  std::vector<Word> result;
  const char* position = command.data();
  const char* const end = position + command.size();
  if (!x3::parse(position, end, words, result) || position != end) {
    const bool unclosed = position != end && *position == '"';
    throw Error(fmt::format("Cannot read the command from: {}", excerpt({position, end})))
        .to_fix(unclosed ? "close the quotation" : "put each ; after a word");
  }
  for (Word& parsed : result) {
    while (!parsed.qualifiers.empty() && parsed.qualifiers.back().empty())
      parsed.qualifiers.pop_back();
  }
  return result;
}

}  // namespace femish
