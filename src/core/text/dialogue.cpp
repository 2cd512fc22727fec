#include "core/text/dialogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/text/list_syntax.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

Index integer_answer(std::string_view text, std::string_view label, Index least, Index most) {
  const std::optional<Offset> number = parse_integer(text);
  if (number && *number >= least && *number <= most) return static_cast<Index>(*number);
  throw Error(fmt::format(R"("{}" is not a valid answer to "{}")", excerpt(text), label))
      .to_fix(least == most ? fmt::format("write {}", least)
                            : fmt::format("write one whole number from {} to {}", least, most));
}

Error wrong_count(std::string_view label, std::size_t given, std::size_t wanted) {
  return Error(fmt::format("\"{}\" takes {} numbers, not {}", label, wanted, given))
      .to_fix("add or remove numbers; the decimal mark is a point, not a comma");
}

std::string list_prompt(const ListQuestion& question) {
  if (question.shown_fallback.empty()) return fmt::format(" {}{}:", question.lead, question.label);
  return fmt::format(" {}{} [{}]:", question.lead, question.label, question.shown_fallback);
}

// Most lists are plain numbers between blanks, which need no grammar. False for any other.
bool read_plain_integers(std::string_view text, std::span<Index> values) {
  std::size_t count = 0;
  std::array<Index, 64> read{};
  const char* const end = text.data() + text.size();
  for (const char* position = text.data(); position != end; ++count) {
    if (count == read.size()) return false;
    const auto result = std::from_chars(position, end, read[count]);
    if (result.ec != std::errc() || (result.ptr != end && !is_blank(*result.ptr))) return false;
    position = std::find_if_not(result.ptr, end, is_blank);
  }
  if (count != values.size()) return false;
  std::copy_n(read.begin(), count, values.begin());
  return true;
}

std::string option_line(const Menu& menu, int place) {
  std::string_view option = menu.options[place];
  const bool is_starred = option.starts_with('*');
  if (is_starred) option.remove_prefix(1);
  const std::string number = fmt::format("{}({})", is_starred ? "*" : "", menu.first + place);
  const std::string head = menu.pads_numbers ? fmt::format("{:{}}{:4}", "", menu.indent, number)
                                             : fmt::format("{:>{}}", number, menu.indent + 3);
  return fmt::format("{}{}{}\n", head, option.empty() ? "" : " ", option);
}

}  // namespace

template <class Word, class Accept>
void Dialogue::exchange(Prompt prompt, Word word, Accept accept) {
  if (needs_wording()) word(prompt);
  while (true) {
    const std::string_view text = trimmed(answer(prompt));
    try {
      return accept(text);
    } catch (Error& error) {
      reject(std::move(error));
    }
  }
}

void Dialogue::ask(const IntegerQuestion& question, Index& value) {
  const auto word = [&](Prompt& prompt) {
    const std::string fallback =
        question.shown_fallback.empty()
            ? fmt::format("{:{}}", question.fallback, question.fallback_width)
            : std::string(question.shown_fallback);
    prompt.text = fmt::format(" {}{}[{}]: ", question.label,
                              question.bracket_touches_label ? "" : " ", fallback);
    if (question.manner.is_bare) prompt.text = fmt::format(" {} :", question.label);
    prompt.present = fmt::format("{:{}}", value, question.width);
  };
  exchange({question.label, question.manner}, word, [&](std::string_view text) {
    value = text.empty() ? question.fallback
                         : integer_answer(text, question.label, question.least, question.most);
  });
}

void Dialogue::ask(const RealQuestion& question, double& value) {
  std::optional<double> given = value;
  ask(question, given);
  value = given.value_or(question.fallback);
}

void Dialogue::ask(const RealQuestion& question, std::optional<double>& value) {
  const auto word = [&](Prompt& prompt) {
    const std::string fallback = question.shown_fallback.empty()
                                     ? fortran_e(question.fallback, 12, 5)
                                     : std::string(question.shown_fallback);
    prompt.text = question.manner.is_bare ? fmt::format(" {} ", question.label)
                                          : fmt::format(" {} [{}]: ", question.label, fallback);
    prompt.present = value ? fortran_exact(*value) : "";
  };
  exchange({question.label, question.manner}, word, [&](std::string_view text) {
    const std::optional<double> number = text.empty() ? std::nullopt : parse_real(text);
    if (!number && !text.empty()) {
      const bool has_comma = text.find(',') != std::string_view::npos;
      throw Error(fmt::format("\"{}\" is not one finite number", excerpt(text)))
          .to_fix(has_comma ? "write a decimal point, not a decimal comma"
                            : "write a number such as 0.25 or 1.5E-3");
    }
    value = number;
  });
}

void Dialogue::ask(const TextQuestion& question, std::string_view present,
                   const std::function<void(std::string_view)>& accept) {
  const auto word = [&](Prompt& prompt) {
    prompt.text = question.manner.is_bare
                      ? fmt::format(" {} {} :", question.label, question.shown_fallback)
                      : fmt::format(" {} [{}]: ", question.label, question.shown_fallback);
    prompt.present = present;
  };
  exchange({question.label, question.manner}, word, accept);
}

void Dialogue::ask(const YesNoQuestion& question, bool& value) {
  const auto word = [&](Prompt& prompt) {
    prompt.text = fmt::format(" {} [{}]? ", question.label, question.fallback ? 'Y' : 'N');
    prompt.present = value ? "Y" : "N";
  };
  exchange({question.label, question.manner}, word, [&](std::string_view text) {
    const bool if_blank = question.fallback && (question.manner.optional || !is_reading());
    const char initial = text.empty() ? (if_blank ? 'y' : 'n') : to_lower(text.front());
    if (initial != 'y' && initial != 'n') {
      throw Error(fmt::format("\"{}\" is not yes or no", excerpt(text))).to_fix("write Y or N");
    }
    value = initial == 'y';
  });
}

void Dialogue::ask(const Menu& menu, int& choice) {
  const bool numbered = menu.first != Menu::unnumbered;
  const auto word = [&](Prompt& prompt) {
    prompt.text = fmt::format(
        " {} [{}]:\n", menu.label,
        menu.shown_fallback.empty() ? std::to_string(menu.fallback) : menu.shown_fallback);
    for (int i = 0; i < size_of(menu.options); ++i) {
      prompt.text += numbered ? option_line(menu, i) : fmt::format("   ( {} )\n", menu.options[i]);
    }
    prompt.text.append(menu.answer_indent, ' ');
    prompt.present = std::to_string(choice);
  };
  exchange({menu.label, menu.manner, true}, word, [&](std::string_view text) {
    const int least = numbered ? std::min(menu.first, menu.fallback) : 1;
    const int most = numbered ? menu.first + size_of(menu.options) - 1 : 99;
    choice = text.empty() ? menu.fallback : integer_answer(text, menu.label, least, most);
  });
}

void Dialogue::ask(const ListQuestion& question, std::span<double> values) {
  const auto word = [&](Prompt& prompt) {
    prompt.text = list_prompt(question);
    for (const double value : values)
      prompt.present += " " + fortran_e(value, question.width - 1, question.digits);
  };
  exchange({question.label, question.manner, false, !question.lead.empty()}, word,
           [&](std::string_view text) {
             const std::vector<double> numbers = parse_reals(text);
             if (numbers.size() > values.size()) {
               throw wrong_count(question.label, numbers.size(), values.size());
             }
             std::copy(numbers.begin(), numbers.end(), values.begin());
           });
}

bool Dialogue::ask(const ListQuestion& question, std::span<Index> values) {
  const auto word = [&](Prompt& prompt) {
    prompt.text = list_prompt(question) + " ";
    for (std::size_t i = 0; i < values.size(); ++i) {
      // cm's node lists break after 15 numbers, and it reads only one further line.
      if (i > 0) prompt.present += i == 15 && question.width >= 5 ? "\n " : " ";
      prompt.present += fmt::format("{:{}}", values[i], question.width);
    }
  };
  bool answered = false;
  exchange({question.label, question.manner, false, !question.lead.empty()}, word,
           [&](std::string_view text) {
             answered = !text.empty();
             if (read_plain_integers(text, values)) return;
             std::vector<Index> numbers;
             for (; !text.empty();
                  text = numbers.size() < values.size() ? trimmed(continuation()) : "") {
               for (const std::string_view line : split(text, "\n")) {
                 const std::vector<Index> more = parse_integers(line);
                 numbers.insert(numbers.end(), more.begin(), more.end());
               }
             }
             if (answered && numbers.size() < values.size()) {
               throw wrong_count(question.label, numbers.size(), values.size());
             }
             if (numbers.size() > values.size()) {
               remark(fmt::format("Only the first {} of {} numbers are used", values.size(),
                                  numbers.size()));
               numbers.resize(values.size());
             }
             std::copy(numbers.begin(), numbers.end(), values.begin());
           });
  return answered;
}

void Dialogue::note(std::string_view label, Manner manner) {
  tell({label, manner, false, false, needs_wording() ? fmt::format(" {}:", label) : ""});
}

void Dialogue::line(std::string_view text, Manner manner) {
  tell({trimmed(text), manner, false, false, needs_wording() ? fmt::format(" {}", text) : ""});
}

std::string heading_in(std::string_view line) {
  const std::size_t colon = line.find(':');
  return colon == std::string_view::npos ? "" : std::string(trimmed(line.substr(colon + 1)));
}

}  // namespace femish
