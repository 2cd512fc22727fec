#include "params/parameter_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

std::string prompt_label(const ParameterEntry& entry) {
  if (entry.is_switch()) return fmt::format("{:<12}  (0 or 1)", entry.name);
  return fmt::format("{:<{}}({})", entry.label, 38 - entry.name.size(), entry.name);
}

struct Setting {
  std::string_view name;
  std::string_view value;
};

// Takes "Max# nodes (NPM)[1]: 200", "USE_BEM (0 or 1)[1]: 1" and "NPM = 200".
Setting split_setting(std::string_view line) {
  const std::string_view label = line.substr(0, line.find_first_of("[:="));
  const std::size_t open = label.rfind('(');
  const std::size_t close = label.find(')', open);
  const bool bracketed = close != std::string_view::npos;

  std::string_view name =
      line.substr(0, std::find_if_not(line.begin(), line.end(), is_word_character) - line.begin());
  std::string_view rest = trimmed(line.substr(bracketed ? close + 1 : name.size()));
  if (bracketed && !starts_ignoring_case(name, "USE_")) {
    name = trimmed(label.substr(open + 1, close - open - 1));
  }
  if (rest.starts_with('[') && rest.find(']') != std::string_view::npos) {
    rest = trimmed(rest.substr(rest.find(']') + 1));
  }
  if (rest.starts_with(':') || rest.starts_with('=')) rest.remove_prefix(1);
  return {name, trimmed(rest.substr(0, rest.find_first_of("!#")))};
}

Offset checked_value(const ParameterEntry& entry, std::string_view text) {
  const std::optional<Offset> value = parse_integer(text);
  if (entry.is_switch()) {
    if (value && (*value == 0 || *value == 1)) return *value;
    throw Error(fmt::format("{} must be 0 or 1, not \"{}\"", entry.name, excerpt(text)))
        .to_fix(fmt::format("write 1 to allow {}, or 0", entry.meaning));
  }
  if (value && *value >= 0 && *value <= largest_parameter) return *value;
  const char* fault = !std::all_of(text.begin(), text.end(), is_digit)
                          ? (value ? "cannot be negative" : "is not a whole number")
                          : "is too large to reserve";
  throw Error(fmt::format("{} {}: \"{}\"", entry.name, fault, excerpt(text)))
      .to_fix(fmt::format("write a number from 0 to {}, in digits alone", largest_parameter));
}

// A file saved from ;p may have a hundred blank answers, so they share one warning.
struct Blanks {
  int count = 0;
  std::string first;

  void add(const ParameterEntry& entry, const TextFile& file) {
    if (count++ > 0) return;
    first = fmt::format("{} has no value, so it is {}\n{}", entry.name, entry.blank_answer(),
                        file.place());
  }

  void report(const Warn& warn) const {
    if (count == 1) warn(first);
    if (count > 1) warn(fmt::format("{}\nIn all, {} blanks take their defaults.", first, count));
  }
};

void read_setting(std::string_view line, const TextFile& file, ParameterFile& result,
                  Blanks& blanks, const Warn& warn) {
  const auto [name, text] = split_setting(line);
  const ParameterEntry* entry = find_parameter(name);
  if (entry == nullptr) {
    const std::optional<std::string> meant = likely_meant(name, parameter_names());
    return warn(fmt::format("Unknown parameter \"{}\" is ignored{}\n{}", excerpt(name),
                            meant ? "; did you mean " + *meant + "?" : "", file.place()));
  }
  if (const Offset earlier = result.line_numbers[name]; earlier != 0) {
    throw Error(fmt::format("{} is repeated: line {} gives it too", entry->name, earlier))
        .to_fix("delete one of the two lines");
  }
  if (text.empty()) blanks.add(*entry, file);
  result.values[name] = text.empty() ? entry->blank_answer() : checked_value(*entry, text);
  result.line_numbers[name] = file.line_number();
}

}  // namespace

void parameters_dialogue(Dialogue& dialogue, ParameterValues& values) {
  for (const ParameterEntry& entry : parameter_table()) {
    const std::string label = prompt_label(entry);
    auto value = static_cast<Index>(values[entry.name]);
    dialogue.ask({.label = label,
                  .fallback = static_cast<Index>(entry.blank_answer()),
                  .most = entry.is_switch() ? 1 : static_cast<Index>(largest_parameter),
                  .width = entry.is_switch() ? 1 : 9,
                  .shown_fallback = entry.is_switch() ? "" : "1",
                  .bracket_touches_label = true},
                 value);
    values[entry.name] = value;
  }
}

ParameterFile read_parameters(TextFile& file, const Warn& warn) {
  ParameterFile result;
  Blanks blanks;
  bool has_header = false;
  file.drop_colour_codes();
  file.with_place([&] {
    while (file.next_line()) {
      const std::string_view line = trimmed(file.line());
      if (line.empty() || line.front() == '!' || line.front() == '#') continue;
      if (starts_ignoring_case(line, "CMISS")) {
        has_header = lower_case(line).find("ippara") != std::string::npos;
      } else if (starts_ignoring_case(line, "Heading")) {
        result.heading = heading_in(line);
      } else {
        read_setting(trimmed(line.substr(line.front() == '*' ? 1 : 0)), file, result, blanks, warn);
      }
    }
  });
  const auto is_given = [&](const auto& entry) { return result.line_numbers[entry.name] != 0; };
  if (!has_header && std::none_of(parameter_table().begin(), parameter_table().end(), is_given)) {
    throw Error(fmt::format("{} holds no parameters", file.name()))
        .to_fix("start from the file that `fem define parameters;w;NAME` writes");
  }
  blanks.report(warn);
  return result;
}

}  // namespace femish
