#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "formats/ip/answerers.hpp"

namespace femish {
namespace {

constexpr std::size_t npos = std::string_view::npos;

// A line without its flag column, blanks or comment.
std::string_view content(std::string_view line) {
  if (line.starts_with('*')) line.remove_prefix(1);
  return trimmed(line.substr(0, line.find('!')));
}

// What follows `label`, if the line starts with it, whatever the spacing and case.
std::optional<std::string_view> after_label(std::string_view line, std::string_view label) {
  if (line.starts_with(label)) return line.substr(label.size());
  for (const char letter : label) {
    if (letter == ' ') continue;
    while (!line.empty() && is_blank(line.front())) line.remove_prefix(1);
    if (line.empty() || to_lower(line.front()) != to_lower(letter)) return std::nullopt;
    line.remove_prefix(1);
  }
  return line;
}

// Whether the line is the question `label`, stopped before the place for its answer.
bool is_start_of_question(std::string_view line, std::string_view label) {
  const std::optional<std::string_view> rest = after_label(line, label);
  if (!rest) return after_label(label, line).has_value();
  return rest->empty() || trimmed(*rest).starts_with('[');
}

// The answer, if the line asks the question `label`.
std::optional<std::string_view> after_question(std::string_view line, std::string_view label,
                                               bool is_bare = false) {
  const std::optional<std::string_view> rest = after_label(line, label);
  if (!rest) return std::nullopt;
  line = trimmed(*rest);
  if (const std::size_t close = line.starts_with('[') ? line.find(']') : npos; close != npos) {
    line = trimmed(line.substr(close + 1));
  } else if (!line.starts_with(':') && !line.starts_with('?') && !is_bare) {
    return std::nullopt;
  }
  while (line.starts_with(':') || line.starts_with('?')) line.remove_prefix(1);
  return line;
}

bool is_menu_option(std::string_view line) {
  return line.starts_with('(') || line.starts_with("*(");
}

// A line that starts with a digit is a menu's answer, whatever follows that.
bool is_question(std::string_view line) {
  return !is_digit(line.front()) && line.find_first_of("[:?") != npos;
}

class Reader final : public Dialogue {
 public:
  Reader(TextFile& file, const Warn& warn) : file_(file), warn_(warn) {}

  std::string read_header(IpFormat format) {
    std::string heading;
    if (next_line_if([](auto line) { return starts_ignoring_case(line, "CMISS"); })) {
      const std::optional<Offset> version = parse_integer(split(file_.line()).back());
      if (version != format.version) {
        remark(fmt::format("An .{} file should have version {}", format.extension, format.version));
      }
    }
    if (next_line_if([](auto line) { return starts_ignoring_case(line, "Heading"); })) {
      heading = heading_in(file_.line());
    }
    return heading;
  }

  /// Text after the last answer is harmless. But whole records there mean that a count is wrong,
  /// and a lone number may be the answer that the last menu lacked.
  void check_remainder() {
    while (file_.next_line()) {
      const std::string_view line = content(file_.line());
      if (!record_label_.empty() && after_question(line, record_label_))
        return remark("The file goes on past the count that it gives; the rest is not read");
      if (is_after_blank_menu_ && parse_integer(line))
        return remark("The last menu takes its default, since this number does not follow it");
    }
  }

  void set_record_label(std::string_view label) override { record_label_ = label; }
  void pass_over_menu(std::string_view label) override { answer({label, if_more, true}); }
  void remark(const std::string& doubt) override { warn_(doubt + "\n" + file_.place()); }

  bool comes_next(std::string_view label) override {
    const TextFile::Position start = file_.position();
    const bool is_next = pass_line(label);
    file_.return_to(start);
    return is_next;
  }

 private:
  bool needs_wording() const override { return false; }
  bool is_reading() const override { return true; }

  std::string_view answer(const Prompt& prompt) override {
    const std::optional<std::string_view> text = find(prompt);
    if (!text) return {};
    const std::string_view given = prompt.is_menu && trimmed(*text).empty() ? menu_answer() : *text;
    is_after_blank_menu_ = prompt.is_menu && trimmed(given).empty();
    if (prompt.manner.needs_answer && trimmed(given).empty()) {
      throw Error(fmt::format("\"{}\" has no answer", prompt.label))
          .to_fix("write it on this line");
    }
    if (file_.is_unfinished_line() && trimmed(given).empty()) {
      remark_on_missing_answer();
    } else if (file_.is_unfinished_line() && !prompt.is_menu) {
      check_not_cut(prompt.label);
    }
    if (file_.line().starts_with('*')) {
      remark("A * asks cm to prompt for this answer; femish takes what the line holds");
    }
    return given;
  }

  void tell(const Prompt& prompt) override {
    if (!prompt.label.empty()) pass_line(prompt.label);
  }

  bool pass_line(std::string_view label) {
    return next_line_if([&](auto text) { return after_label(text, label).has_value(); });
  }

  std::string_view continuation() override {
    const auto starts_with_digit = [](auto line) { return is_digit(line.front()); };
    return next_line_if(starts_with_digit) ? content(file_.line()) : "";
  }

  // Moves to the next line with content, if `wanted` accepts it.
  template <class Wanted>
  bool next_line_if(Wanted wanted) {
    const TextFile::Position start = file_.position();
    while (file_.next_line()) {
      const std::string_view line = content(file_.line());
      if (line.empty()) continue;
      if (wanted(line)) return true;
      break;
    }
    file_.return_to(start);
    return false;
  }

  void remark_on_missing_answer() {
    if (std::exchange(seems_cut_, true)) return;
    remark(
        "The file stops where an answer should be, so the default is taken: it may have been cut "
        "off");
  }

  // Editors often leave off the last line break, so the line is compared with its like before it.
  void check_not_cut(std::string_view label) {
    const std::string_view before = file_.text().substr(0, file_.position().start);
    const std::size_t like = before.rfind(label);
    if (like == npos || trimmed(before.substr(like, before.find('\n', like) - like)).size() <=
                            content(file_.line()).size())
      return;
    remark("The file stops in a line that is shorter than its like: it may have been cut off");
  }

  std::string_view menu_answer() {
    while (next_line_if(is_menu_option)) continue;
    if (next_line_if([](auto line) { return !is_question(line); })) return content(file_.line());
    const TextFile::Position last_option = file_.position();
    if (!file_.next_line()) {
      throw Error("The file ends inside a menu").to_fix("restore the rest of the file");
    }
    if (file_.is_unfinished_line() && content(file_.line()).empty()) remark_on_missing_answer();
    file_.return_to(last_option);
    return {};
  }

  std::optional<std::string_view> find(const Prompt& prompt) {
    const TextFile::Position start = file_.position();
    std::optional<TextFile::Position> first_passed;
    bool ended = true;
    while (file_.next_line()) {
      const std::string_view line = content(file_.line());
      if (line.empty()) continue;
      const std::size_t lead =
          prompt.has_lead ? lower_case(line).find(lower_case(prompt.label)) : 0;
      if (const auto text = after_question(line.substr(lead == npos ? 0 : lead), prompt.label,
                                           prompt.manner.is_bare)) {
        if (first_passed) note_passed_line(*first_passed);
        return text;
      }
      if (prompt.manner.optional && file_.is_unfinished_line() &&
          (is_start_of_question(line, prompt.label) ||
           (prompt.has_lead && !first_passed && is_digit(line.front()))))
        remark_on_missing_answer();
      if (!first_passed) first_passed = file_.position();
      ended = record_label_.empty() || !after_question(line, record_label_);
      if (!ended) break;
    }
    if (prompt.manner.optional && (first_passed || prompt.manner.may_end)) {
      file_.return_to(start);
      return std::nullopt;
    }
    if (first_passed) file_.return_to(*first_passed);
    throw Error(fmt::format("The file {} the question \"{}\"",
                            ended && !first_passed ? "ends before" : "lacks", prompt.label))
        .to_fix("check the counts that it gives, and that it suits the coordinates and bases");
  }

  void note_passed_line(TextFile::Position line) {
    if (std::exchange(has_passed_lines_, true)) return;
    const TextFile::Position here = file_.position();
    file_.return_to(line);
    remark("A line out of place is passed over, as are any more in this file");
    file_.return_to(here);
  }

  TextFile& file_;
  const Warn& warn_;
  std::string record_label_;
  bool has_passed_lines_ = false;
  bool is_after_blank_menu_ = false;
  bool seems_cut_ = false;
};

}  // namespace

std::string read_answers(TextFile& file, IpFormat format, const Questions& questions,
                         const Warn& warn) {
  file.drop_colour_codes();
  return file.with_place([&] {
    Reader reader(file, warn);
    std::string heading = reader.read_header(format);
    questions(reader);
    reader.check_remainder();
    return heading;
  });
}

}  // namespace femish
