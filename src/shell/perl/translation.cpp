#include "shell/perl/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "shell/perl/command_text.hpp"
#include "shell/perl/continuation.hpp"
#include "shell/perl/lexing.hpp"

namespace femish {
namespace {

constexpr std::string_view control_words =
    "if elsif else unless while until for foreach continue sub BEGIN END";
constexpr std::string_view operator_words =
    "and or not xor eq ne lt gt le ge cmp if unless while until for foreach my our local do eval "
    "sub";
constexpr std::string_view list_words =
    "return print split grep map join push unshift scalar defined";

// Under `use locale` Perl may write 6.2 as 6,2, which to a command is a list.
std::string without_locale(std::string_view perl) {
  return fmt::format("scalar(do{{no locale;{}}})", perl);
}

// Reads just enough Perl to know where statements start and end.
class Translator {
 public:
  Translator(int first_line, Lexicals lexicals) : line_(first_line), lexicals_(lexicals) {}

  std::vector<Statement> translate(std::string_view script) && {
    may_use_locale_ = script.find("locale") != npos;
    for (rest_ = script; !rest_.empty();) step();
    if (!is_between_statements()) finish_statement();
    return std::move(statements_);
  }

  /// Reads on through `text`, keeping only the Perl that later steps look back at. Calls
  /// `settle(rest)` at each line break whose state no further text could change.
  template <class Settle>
  void skim(std::string_view text, Settle settle) {
    for (rest_ = text; !rest_.empty(); step()) {
      if (rest_.front() != '\n' || has_guessed_ || !has_code_on_line()) continue;
      perl_.erase(0, perl_.rfind('\n') + 1);
      statements_.clear();
      settle(rest_);
    }
  }

  bool is_between_statements() const { return perl_.empty(); }

  /// If the text ended inside a quotation: something that a line must hold to end it.
  const std::optional<std::string>& awaited() const { return awaited_; }

 private:
  // What the last token leaves room for.
  enum class Next {
    statement,
    operand,           // must come, on this line or a later one
    optional_operand,  // as after `return`
    operation,
  };

  struct Bracket {
    bool holds_statements;
    Next after;                 // once it closes
    bool awaits_block = false;  // the statement under way here is an `if` or the like
  };

  void step() {
    const char c = rest_.front();
    if (c == '\n') return end_line();
    if (is_blank(c)) return copy(1);
    if (c == '#') return rest_.remove_prefix(first_line(rest_).size());
    if (next_ == Next::statement && starts_documentation()) return skip_documentation();
    if (next_ == Next::statement ? starts_command(rest_) : starts_conditional_command())
      return command();

    const std::string previous_word = std::exchange(word_, {});
    if (is_letter(c) || c == '_') return word(previous_word);
    if (number_length(rest_) > 0) return number();
    if (c == '$' || c == '@') return variable();
    if (c == '"' || c == '\'' || c == '`') return quotation(1);
    if (c == '/' && next_ != Next::operation) return quotation(1);
    if (c == '<' && (heredoc() || file_handle())) return;
    if (c == '(' || c == '[' || c == '{') return open_bracket(previous_word);
    if (c == ')' || c == ']' || c == '}') return close_bracket();
    operation();
  }

  void copy(std::size_t length) {
    perl_ += rest_.substr(0, length);
    rest_.remove_prefix(std::min(length, rest_.size()));
  }

  void token(std::size_t length, Next next) {
    copy(length);
    next_ = next;
  }

  void command() {
    const CommandCall call = translate_command(first_line(rest_));
    perl_ += may_use_locale_ ? without_locale(call.perl) : call.perl;
    word_.clear();
    rest_.remove_prefix(call.length);
    const bool is_modified = word_length(trimmed(rest_)) > 0;
    if (!is_modified) perl_ += ';';
    next_ = is_modified ? Next::operation : Next::statement;
  }

  void word(std::string_view previous_word) {
    const std::string_view word = first_word(rest_);
    const std::string_view after = trimmed(rest_.substr(word.size()));
    const bool is_name = after.starts_with("=>") || after.starts_with('}') ||
                         previous_word == "sub" || perl_.ends_with("->") || perl_.ends_with('%') ||
                         perl_.ends_with('&');
    const bool starts_statement = next_ == Next::statement;
    word_ = word;
    word_starts_statement_ = starts_statement;
    if (is_name) return token(word.size(), Next::operation);
    if (is_among(word, "__END__ __DATA__")) {
      data_section();
    } else if (is_among(word, "q qq qw qr qx m s tr y") && !perl_.ends_with('-')) {
      copy(rest_.size() - after.size());
      quotation(is_among(word, "s tr y") ? 2 : 1);
    } else if (starts_statement && after.starts_with(':') && !after.starts_with("::")) {
      copy(rest_.find(':') + 1);  // a label
    } else if (const std::size_t length =
                   delimited_length(first_line(word == "cmiss" ? after : ""));
               may_use_locale_ && after.starts_with('(') && length != npos) {
      explicit_call(rest_.size() - after.size() + length);
    } else if (word == "my" && makes_global(previous_word)) {
      perl_ += "our";
      rest_.remove_prefix(word.size());
      next_ = Next::operand;
    } else {
      if (starts_statement && is_among(word, control_words)) brackets_.back().awaits_block = true;
      const bool is_operator =
          is_among(word, operator_words) || (word == "x" && next_ == Next::operation);
      token(word.size(), is_operator                  ? Next::operand
                         : is_among(word, list_words) ? Next::optional_operand
                                                      : Next::operation);
    }
  }

  // cmiss("TEXT")
  void explicit_call(std::size_t length) {
    const std::string_view call = rest_.substr(0, length);
    perl_ += without_locale(fmt::format("local $femish::call={};{}", perl_literal(call), call));
    rest_.remove_prefix(length);
    word_.clear();
    next_ = Next::operation;
  }

  // Perl opens DATA only for a file that it reads itself.
  void data_section() {
    const std::string_view data = rest_.substr(first_line(rest_).size() + 1);
    perl_ += "BEGIN{open DATA,'<',\\pack 'H*','";
    for (const unsigned char byte : data) perl_ += fmt::format("{:02x}", byte);
    perl_ += "'}";
    rest_ = "\n";
    has_guessed_ = true;
  }

  bool makes_global(std::string_view previous_word) const {
    return lexicals_ == Lexicals::outlive_the_line && !is_among(previous_word, "for foreach") &&
           std::none_of(brackets_.begin() + 1, brackets_.end(),
                        [](const Bracket& bracket) { return bracket.holds_statements; });
  }

  void number() {
    const std::string_view range = rest_.substr(0, rest_.find_first_not_of("0123456789.:"));
    const std::vector<std::string_view> parts = split(range, ".:");
    if (parts.size() == 3 && range == fmt::format("{}..{}:{}", parts[0], parts[1], parts[2])) {
      const Offset first = parse_integer(parts[0]).value_or(0);
      const Offset last = parse_integer(parts[1]).value_or(0);
      if (const Offset step = parse_integer(parts[2]).value_or(0); step > 0) {
        perl_ += fmt::format("(map {{{}+{}*$_}} 0..{})", first, step,
                             last < first ? -1 : (last - first) / step);
        rest_.remove_prefix(range.size());
        next_ = Next::operation;
        return;
      }
    }
    token(std::max(number_length(rest_), word_length(rest_)), Next::operation);
  }

  // Subscripts are left to open_bracket, since they may span lines.
  void variable() {
    std::size_t sigils = rest_.starts_with("$#") ? 2 : 1;
    while (rest_[sigils] == '$' || rest_[sigils] == '^') ++sigils;
    const std::size_t name = word_length(rest_.substr(sigils));
    const bool is_punctuation = name == 0 && sigils == 1 && rest_[1] != '{' && rest_[1] != '\n';
    token(sigils + (is_punctuation ? 1 : name), Next::operation);
  }

  // s/a/b/ has two parts, which share a delimiter unless they are bracketed.
  void quotation(int parts) {
    std::size_t end = end_of_part(0);
    if (parts == 2 && end != npos) {
      const bool shares = rest_[end - 1] == rest_[0];
      end = end_of_part(shares ? end - 1 : rest_.size() - next_code(rest_.substr(end)).size());
    }
    token(end == npos ? npos : end + word_length(rest_.substr(end)), Next::operation);
  }

  std::size_t end_of_part(std::size_t start) {
    const std::size_t length = delimited_length(rest_.substr(start));
    // After a lone `y` the delimiter is the line break, so the last line's end is still to come.
    if (start < rest_.size() && (length == npos || start + length == rest_.size()))
      awaited_.emplace(1, closing_delimiter(rest_[start]));
    return length == npos ? npos : start + length;
  }

  bool heredoc() {
    if (!rest_.starts_with("<<")) return false;
    const std::size_t start = rest_[2] == '~' ? 3 : 2;
    const std::string_view tag = first_line(rest_.substr(start));
    const bool is_quoted = tag.starts_with('"') || tag.starts_with('\'');
    const std::size_t length = is_quoted ? delimited_length(tag) : word_length(tag);
    if (length == 0 || length == npos || is_digit(tag.front())) return false;
    heredoc_ends_.emplace_back(is_quoted ? tag.substr(1, length - 2) : tag.substr(0, length));
    token(start + length, Next::operation);
    return true;
  }

  // <FILE>, <$file> or <*.com>
  bool file_handle() {
    const std::size_t close = rest_.find_first_of("> \t\n");
    if (rest_[close] != '>' || (next_ == Next::operation && !is_letter(rest_[1]))) return false;
    token(close + 1, Next::operation);
    return true;
  }

  void open_bracket(std::string_view previous_word) {
    Bracket bracket{false, Next::operation};
    if (rest_.front() == '{') {
      if (std::exchange(brackets_.back().awaits_block, false) || next_ == Next::statement) {
        bracket = {true, Next::statement};
      } else if (is_among(previous_word, "map grep sort")) {
        bracket = {true, Next::operand};
      } else if (!previous_word.empty() && previous_word != "return") {
        bracket = {true, Next::operation};  // do, eval, sub
      }
    }
    brackets_.push_back(bracket);
    token(1, bracket.holds_statements ? Next::statement : Next::operand);
  }

  void close_bracket() {
    token(1, brackets_.back().after);
    if (brackets_.size() > 1) brackets_.pop_back();
  }

  void operation() {
    if (rest_.front() == ';' && brackets_.back().holds_statements) {
      brackets_.back().awaits_block = false;
      return token(1, Next::statement);
    }
    if (rest_.starts_with("++") || rest_.starts_with("--")) {
      return token(2, next_ == Next::operation ? Next::operation : Next::operand);
    }
    token(rest_.starts_with("//") || rest_.starts_with("..") ? 2 : 1, Next::operand);
  }

  bool starts_documentation() const {
    return rest_.front() == '=' && is_letter(rest_[1]) && (perl_.empty() || perl_.back() == '\n');
  }

  void skip_documentation() {
    while (!rest_.starts_with("=cut") && first_line(rest_).size() + 1 < rest_.size()) {
      rest_.remove_prefix(first_line(rest_).size() + 1);
      perl_ += '\n';
    }
    if (!rest_.starts_with("=cut")) awaited_ = "=cut";
    rest_.remove_prefix(first_line(rest_).size());
  }

  // The length of the line break and of any here-documents after it; npos if one never ends.
  std::size_t line_break_length() {
    std::size_t length = 1;
    for (const std::string& tag : std::exchange(heredoc_ends_, {})) {
      for (bool ended = false; !ended;) {
        if (length == rest_.size()) {
          awaited_ = tag;
          return npos;
        }
        const std::string_view line = first_line(rest_.substr(length));
        ended = trimmed(line) == tag;
        length += line.size() + 1;
      }
    }
    return length;
  }

  void end_line() {
    const std::size_t length = line_break_length();
    if (length == npos) return copy(npos);
    if (next_ == Next::statement && !has_code_on_line()) return pass_empty_line(length);
    const std::string_view code = next_code(rest_.substr(length));

    // No expression goes on with `fem`, so a bracket left open spoils one statement and no more.
    const bool is_cut_short = starts_ignoring_case(code, "fem ") && starts_command(code);
    while (is_cut_short && !brackets_.back().holds_statements) brackets_.pop_back();
    const bool could_end = brackets_.back().holds_statements && !brackets_.back().awaits_block &&
                           next_ != Next::operand;
    if (next_ != Next::statement && could_end && may_yet_open_block(code)) has_guessed_ = true;
    if (next_ != Next::statement &&
        (is_cut_short || (could_end && !continues_statement(line_end(), code)))) {
      perl_ += ';';
      next_ = Next::statement;
      brackets_.back().awaits_block = false;
    }
    copy(length);
    if (next_ == Next::statement && brackets_.size() == 1 &&
        !is_among(first_word(code), "else elsif continue")) {
      finish_statement();
    }
  }

  LineEnd line_end() const {
    if (word_ == "return" && word_starts_statement_) return LineEnd::lone_return;
    if (!word_.empty() && !is_among(word_, "shift pop time wantarray")) return LineEnd::function;
    return trimmed(perl_).ends_with('}') || trimmed(perl_).ends_with(']') ? LineEnd::subscript
                                                                          : LineEnd::value;
  }

  // As in `$ok or quit`.
  bool starts_conditional_command() const {
    const bool follows_condition = is_among(word_, "or and") || trimmed(perl_).ends_with("||") ||
                                   trimmed(perl_).ends_with("&&");
    return next_ == Next::operand && follows_condition && brackets_.back().holds_statements &&
           is_among(lower_case(first_word(rest_)), "fem quit") && starts_command(rest_);
  }

  bool has_code_on_line() const {
    const std::size_t last = perl_.find_last_not_of(" \t");
    return last != npos && perl_[last] != '\n';
  }

  void pass_empty_line(std::size_t length) {
    copy(length);
    if (brackets_.size() == 1 && next_code(perl_).empty()) finish_statement();
  }

  void finish_statement() {
    const auto line_count = static_cast<int>(std::count(perl_.begin(), perl_.end(), '\n'));
    // A lone word that is no function would otherwise do nothing, silently.
    const std::string_view code = trimmed(first_line(perl_));
    if (line_count == 1 && !code.empty() && is_letter(code.front()) &&
        trimmed(code.substr(word_length(code))) == ";") {
      perl_ = fmt::format("do{{use strict 'subs';{}}};\n", first_word(code));
    }
    statements_.push_back({line_, line_ + line_count - 1, std::exchange(perl_, {})});
    line_ += line_count;
  }

  std::string_view rest_;
  int line_;
  Lexicals lexicals_;
  bool may_use_locale_ = false;
  std::vector<Statement> statements_;
  std::string perl_;
  Next next_ = Next::statement;
  std::string word_;  ///< the last token, if it was a word
  bool word_starts_statement_ = false;
  std::vector<Bracket> brackets_{{true, Next::statement}};
  std::vector<std::string> heredoc_ends_;
  bool has_guessed_ = false;  ///< whether a longer text might have been read otherwise so far
  std::optional<std::string> awaited_;
};

}  // namespace

std::vector<Statement> translate_script(std::string_view script, int first_line,
                                        Lexicals lexicals) {
  return Translator(first_line, lexicals).translate(script);
}

struct TypedLines::Bookmark {
  Translator translator{1, Lexicals::outlive_the_line};
  std::size_t place = 0;
};

TypedLines::TypedLines() : bookmark_(std::make_unique<Bookmark>()) {}
TypedLines::~TypedLines() = default;

bool TypedLines::add(std::string_view line) {
  const std::size_t start = text_.size();
  text_.append(line) += '\n';
  const bool is_idle = awaited_ ? text_.find(*awaited_, start) == npos : next_code(line).empty();
  if (start > 0 && is_idle) return false;

  Translator translator = bookmark_->translator;
  translator.skim(std::string_view(text_).substr(bookmark_->place), [&](std::string_view rest) {
    *bookmark_ = {translator, text_.size() - rest.size()};
  });
  awaited_ = translator.awaited();
  return translator.is_between_statements();
}

}  // namespace femish
