#include "shell/perl/command_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "core/text/text.hpp"
#include "shell/cmiss_words.hpp"
#include "shell/perl/lexing.hpp"

namespace femish {
namespace {

bool starts_with_any(std::string_view text, std::string_view characters) {
  return !text.empty() && characters.find(text.front()) != npos;
}

// A variable or a string, within which nothing separates pieces. 0 for anything else.
std::size_t operand_length(std::string_view text) {
  if (!starts_with_any(text, "\"'")) return variable_length(text);
  const std::size_t length = delimited_length(text);
  return length == npos ? 0 : length;
}

bool starts_modifier(std::string_view text) {
  const std::size_t length = word_length(text);
  const std::string_view rest = trimmed(text.substr(length));
  return is_among(text.substr(0, length), "if unless for foreach while until or and") &&
         (rest.find_first_of("$@(") != npos || starts_with_any(rest, "0123456789-!") ||
          is_among(rest.substr(0, word_length(rest)), "qw die warn exit last next"));
}

// After a `;`, which is otherwise followed by a qualifier.
bool starts_statement(std::string_view text) {
  const std::string_view code = trimmed(text);
  if (const std::size_t variable = variable_length(code)) {
    const std::string_view rest = trimmed(code.substr(variable));
    return rest.starts_with("++") || rest.starts_with("--") || rest.starts_with('=') ||
           (starts_with_any(rest, "+-*/.") && rest.substr(1).starts_with('='));
  }
  // The `1` of `eval { fem solve; 1 }`, a hash or a call.
  const std::string_view after_number = trimmed(code.substr(number_length(code)));
  const bool ends_block = number_length(code) > 0 &&
                          after_number.find_first_not_of("; \t") == after_number.find('}') &&
                          after_number.find('}') != npos;
  if (starts_with_any(text, " \t") && (ends_block || starts_with_any(code, "&%"))) return true;
  const std::string word = lower_case(code.substr(0, word_length(code)));
  if (word == "fem" && code.size() > 4 && is_blank(code[3]) && is_letter(code[4])) return true;
  return starts_with_any(text, " \t") && !starts_with_any(code.substr(word.size()), "./;-") &&
         is_among(word,
                  "quit set read print printf die warn exit last next return push system my if for "
                  "foreach");
}

struct Piece {
  std::string before;  ///< the separators that precede it
  std::string text;

  bool is_qualifier() const { return before.find(';') != npos; }
};

std::size_t piece_length(std::string_view text) {
  std::size_t i = 0;
  while (i < text.size()) {
    const std::string_view rest = text.substr(i);
    const bool compares =
        rest.starts_with("==") || (i > 0 && starts_with_any(text.substr(i - 1), "=<>!"));
    if (starts_with_any(rest, " \t;}#") || (rest.front() == '=' && !compares)) break;
    std::size_t length = operand_length(rest);
    if (rest.front() == '(' && delimited_length(rest) != npos) length = delimited_length(rest);
    i += std::max<std::size_t>(length, 1);
  }
  return i;
}

// In `fem solve for 0.5` the word is cm's option. With a list after it, it is Perl's loop.
bool gives_duration(const std::vector<Piece>& pieces, std::string_view text) {
  if (pieces.size() < 2 || !starts_ignoring_case(pieces[1].text, "so") || !text.starts_with("for "))
    return false;
  const std::string_view rest = trimmed(text.substr(4));
  const std::string_view value = rest.substr(0, piece_length(rest));
  return starts_with_any(value, "0123456789.-$") && value.find("..") == npos &&
         value.find(',') == npos && !starts_with_any(trimmed(rest.substr(value.size())), ".,");
}

// Splits the command, and leaves `line` at whatever follows it.
std::vector<Piece> split_pieces(std::string_view& line) {
  std::vector<Piece> pieces;
  while (true) {
    std::size_t start = 0;
    for (; starts_with_any(line.substr(start), " \t;="); ++start) {
      if (line[start] == ';' && starts_statement(line.substr(start + 1))) return pieces;
    }
    const std::string_view rest = line.substr(start);
    Piece piece{std::string(line.substr(0, start)),
                std::string(rest.substr(0, piece_length(rest)))};
    if (rest.starts_with('!') && !rest.starts_with("!$")) line = rest.substr(rest.size());
    if (line.empty() || piece.text.empty() ||
        (!piece.is_qualifier() && starts_modifier(rest) && !gives_duration(pieces, rest))) {
      return pieces;
    }
    line = rest.substr(piece.text.size());
    pieces.push_back(std::move(piece));
  }
}

// The length of the binary operator that starts `text`, or 0.
std::size_t operator_length(std::string_view text) {
  if (is_among(text.substr(0, 2), ".. ** == != <= >=")) return 2;
  return starts_with_any(text, "+-*/%<>?.,:") ? 1 : 0;
}

// If the piece is a well-formed list of numbers, variables, strings and calls joined by operators:
// the places of its commas, range dots and colons outside any brackets.
std::optional<std::vector<std::size_t>> list_marks(std::string_view piece) {
  std::vector<std::size_t> marks;
  int depth = 0;
  bool wants_operand = true;
  for (std::size_t i = 0, length = 0; i < piece.size(); i += length) {
    const std::string_view rest = piece.substr(i);
    length = 1;
    if (is_blank(rest.front()) || (wants_operand && starts_with_any(rest, "+-!"))) continue;
    if (rest.front() == ')' && depth > 0 && (!wants_operand || piece[i - 1] == '(')) {
      --depth;
      wants_operand = false;
    } else if (!wants_operand) {
      length = operator_length(rest);
      if (depth == 0 && (starts_with_any(rest, ",:") || rest.starts_with(".."))) marks.push_back(i);
      wants_operand = true;
    } else if (!is_digit(rest.front()) && rest.substr(word_length(rest)).starts_with('(')) {
      length = word_length(rest) + 1;
      ++depth;
    } else {
      length = std::max(number_length(rest), operand_length(rest));
      wants_operand = false;
    }
    if (length == 0) return std::nullopt;
  }
  if (wants_operand || depth > 0) return std::nullopt;
  return marks;
}

// Perl would spell out a range of any length, so a long one is left for the command to judge. That
// takes a second look at its ends, which must therefore have no side effects.
std::string with_long_ranges_kept(std::string_view piece, const std::vector<std::size_t>& marks) {
  std::string perl;
  std::size_t copied = 0;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    const std::size_t start = i == 0 ? 0 : marks[i - 1] + 1;
    const std::size_t end = i + 1 == marks.size() ? piece.size() : marks[i + 1];
    const std::string_view item = piece.substr(start, end - start);
    if (piece[marks[i]] != '.' || (i > 0 && piece[start - 1] != ',') ||
        (end < piece.size() && piece[end] != ',') || item.find_first_of("?(") != npos ||
        item.find("++") != npos || item.find("--") != npos) {
      continue;
    }
    perl += fmt::format("{0}(femish::long_range(scalar({1}),scalar({2}))||({1}..{2}))",
                        piece.substr(copied, start - copied), piece.substr(start, marks[i] - start),
                        piece.substr(marks[i] + 2, end - marks[i] - 2));
    copied = end;
  }
  return perl.append(piece.substr(copied));
}

// Perl has no A..B:STEP, so each part of a list that has one is evaluated apart.
std::string evaluation(std::string_view piece, const std::vector<std::size_t>& marks) {
  const bool has_step =
      piece.find('?') == npos &&
      std::any_of(marks.begin(), marks.end(), [&](auto i) { return piece[i] == ':'; });
  if (!has_step) return fmt::format("join(',',{})", with_long_ranges_kept(piece, marks));
  std::string perl;
  std::size_t start = 0;
  for (const std::size_t mark : marks) {
    const std::string_view symbol = piece.substr(mark, piece[mark] == '.' ? 2 : 1);
    perl += fmt::format("join(',',{}).'{}'.", piece.substr(start, mark - start), symbol);
    start = mark + symbol.size();
  }
  return fmt::format("{}join(',',{})", perl, piece.substr(start));
}

std::string interpolation(std::string_view piece) {
  std::string perl;
  std::size_t literal_start = 0;
  for (std::size_t i = 0; i < piece.size();) {
    const bool is_address = piece[i] == '@' && i > 0 && is_word_character(piece[i - 1]);
    const std::size_t length = is_address ? 0 : operand_length(piece.substr(i));
    if (length > 0) {
      const std::string_view operand = piece.substr(i, length);
      perl += fmt::format("{}.femish::interpolated({},{}).",
                          perl_literal(piece.substr(literal_start, i - literal_start)),
                          perl_literal(operand), operand);
      literal_start = i + length;
    }
    i += std::max<std::size_t>(length, 1);
  }
  return perl + perl_literal(piece.substr(literal_start));
}

// A variable enters a formula as text, where -2^2 would be -4.
std::string with_bases_bracketed(std::string_view piece) {
  std::string result;
  while (!piece.empty()) {
    std::size_t length = piece.starts_with('\\') ? 2 : 0;
    if (starts_with_any(piece, "$'")) length = operand_length(piece);
    const std::string_view token = piece.substr(0, std::max<std::size_t>(length, 1));
    piece.remove_prefix(token.size());
    const bool is_base = length > 0 && token.starts_with('$') && trimmed(piece).starts_with('^');
    result += is_base ? fmt::format("${{\\femish::base({})}}", token) : std::string(token);
  }
  return result;
}

std::string substitution(const Piece& piece) {
  const std::string text = piece.is_qualifier() ? piece.text : with_bases_bracketed(piece.text);
  const bool is_number =
      text.find_first_not_of("0123456789.,:", text.starts_with('-') ? 1 : 0) == npos;
  const bool has_operand = text.find_first_of("$@\"'") != npos;
  const bool has_call = text.find('(') != npos;
  // A file may be named 2024-08.
  const bool is_name = piece.is_qualifier() || std::any_of(text.begin(), text.end(), is_letter);
  if (is_number || (is_name && !has_operand && !has_call)) return perl_literal(text);

  // In a file's name, / is never a division.
  const bool was_quoted = starts_with_any(text, "\"'") && operand_length(text) > 0;
  const bool is_path = piece.is_qualifier() && !was_quoted && text.find('/') != npos &&
                       text.find_first_of("\"'(") == npos;
  const auto marks = is_path ? std::nullopt : list_marks(text);
  const std::string traits = fmt::format("{:d},{:d}", was_quoted, piece.is_qualifier());
  if (!marks) return fmt::format("femish::word({},{})", interpolation(text), traits);

  // Arithmetic on words, as in $name-$n, shows that the piece was meant as text.
  return fmt::format(
      "femish::word(do{{local($@,$^W,$SIG{{__WARN__}})=('',1,\\&femish::on_warning);"
      "eval{{{}}}//(femish::meant_text()&&{})}},{})",
      evaluation(text, *marks), interpolation(text), traits);
}

// Makes one piece of `$n + 1`.
void join_spaced_sums(std::vector<Piece>& pieces) {
  for (std::size_t i = 0; i + 2 < pieces.size();) {
    const std::string sum = pieces[i].text + pieces[i + 1].text + pieces[i + 2].text;
    if (is_among(pieces[i + 1].text, "+ - * / ** % . ..") && sum.find('$') != npos &&
        trimmed(pieces[i + 1].before + pieces[i + 2].before).empty() && list_marks(sum)) {
      pieces[i].text += " " + pieces[i + 1].text + " " + pieces[i + 2].text;
      const auto operation = pieces.begin() + static_cast<std::ptrdiff_t>(i) + 1;
      pieces.erase(operation, operation + 2);
    } else {
      ++i;
    }
  }
}

}  // namespace

bool starts_command(std::string_view statement) {
  if (statement.starts_with('?')) return true;
  const std::string word = lower_case(statement.substr(0, word_length(statement)));
  const std::string_view rest = trimmed(statement.substr(word.size()));
  if (word == "q")
    return rest.empty() || starts_with_any(rest, "\n;") || rest.starts_with('}') ||
           (rest.starts_with('#') && is_blank(statement[1]));
  const std::vector<Keyword>& first_words = cmiss_words_after("");
  if (std::ranges::find(first_words, word, &Keyword::word) == first_words.end()) return false;

  // Perl's own open and read, a call of the user's own sub, a label or a hash key.
  const std::string_view after_handle = trimmed(rest.substr(word_length(rest)));
  if (is_among(word, "open read") &&
      (rest.starts_with('$') || rest.starts_with("my ") || after_handle.starts_with(','))) {
    return false;
  }
  return !starts_with_any(rest, "(:,") && !rest.starts_with("=>") && !rest.starts_with("->");
}

CommandCall translate_command(std::string_view line) {
  std::string_view rest = line;
  std::vector<Piece> pieces = split_pieces(rest);
  const std::size_t length = line.size() - rest.size();
  join_spaced_sums(pieces);

  std::string perl = fmt::format("femish::command(__FILE__,__LINE__,''.($femish::source={})",
                                 perl_literal(trimmed(line.substr(0, length))));
  for (const Piece& piece : pieces) {
    perl += fmt::format(",{},{}", perl_literal(piece.before), substitution(piece));
  }
  return {perl + ")", length};
}

}  // namespace femish
