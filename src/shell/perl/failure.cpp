#include "shell/perl/failure.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/number_text.hpp"
#include "shell/perl/lexing.hpp"

namespace femish {
namespace {

// Perl's "MESSAGE at FILE line N, near ...", taken apart.
struct PerlMessage {
  std::string text;
  int line = 0;  ///< 0 unless the message names the file
  std::string remainder;
};

PerlMessage take_apart(const std::string& message, const std::string& file) {
  const std::string marker = fmt::format(" at {} line ", file);
  const std::size_t start = message.find(marker);
  if (start == std::string::npos) return {message};
  const std::size_t digits = start + marker.size();
  const std::size_t end = std::min(message.find_first_not_of("0123456789", digits), message.size());
  return {message.substr(0, start),
          static_cast<int>(parse_integer(message.substr(digits, end - digits)).value_or(0)),
          message.substr(end, message.find('\n', end) - end)};
}

// A mistyped command reaches Perl as bare words.
std::string hint_for(const std::string& line, const std::string& complaint,
                     const Registry& registry) {
  const std::string word = line.substr(0, word_length(line));
  const bool is_wordy = word.size() > 1 && line.find_first_of("({$") > word.size() + 1;
  const bool is_unparsed = complaint.starts_with("Can't locate object method") ||
                           is_among(complaint.substr(0, complaint.find(' ')),
                                    R"(syntax Bareword "no" "use" Number String)");
  const std::string meant = is_wordy && is_unparsed ? registry.guess_command(word) : "";
  if (meant.empty() || same_ignoring_case(meant, word)) return "";
  return fmt::format(R"("{}" starts no command, so the line went to Perl. Did you mean "{}"?)",
                     word, meant);
}

}  // namespace

int line_named_in(const PerlHost::Failure& failure, const std::string& file) {
  return take_apart(failure.message, file).line;
}

Error error_for(const PerlHost::Failure& failure, const std::string& script,
                const std::vector<std::string>& lines, const Registry& registry) {
  // The failure may lie in a sub that another file defined.
  const std::string& file =
      line_named_in(failure, script) > 0 || failure.file.empty() ? script : failure.file;
  PerlMessage message = take_apart(failure.message, file);
  if (message.line == 0) message.line = failure.line;
  std::string line;
  if (file == script && !lines.empty()) {
    message.line = std::clamp(message.line, 1, size_of(lines));
    line = excerpt(lines[message.line - 1]);
  }

  const std::vector<std::string_view> parts = split(message.text, "\n");
  Error error(parts.empty() ? "Died" : std::string(parts.front()));
  error.leave_stage("PERL");
  for (std::size_t i = 1; i < parts.size(); ++i) error.add_cause(std::string(parts[i]));
  const bool quotes_script = message.remainder.starts_with(", near") &&
                             message.remainder.find("femish::") == std::string::npos;
  return std::move(error)
      .at(fmt::format("{}:{}: {}", file, message.line, line))
      .because(quotes_script ? "Perl stopped" + message.remainder.substr(1) : "")
      .because(hint_for(line, message.text, registry));
}

}  // namespace femish
