#include "robustness/mischief.hpp"

namespace femish::testing {

std::string Mischief::odd_number() {
  if (below(2) == 0) return std::to_string(below(10));
  return one_of({"", "-1", "17", "64", "0.5", "1e-9", "1e-300", "1e300", "99999", "2147483647"});
}

std::string Mischief::odd_value() {
  if (below(2) == 0) return odd_number();
  return one_of({"1,2", "1,1,1", "2,1,3", "0,0,0", "1..4", "4..1", "x", "\"sqrt(x-1)\"", "all",
                 "xmin", "boundary"});
}

std::string Mischief::command(const Registry& registry) {
  const Command& chosen = registry.commands()[below(registry.commands().size())];
  if (chosen.name().starts_with("fem draw") && below(8) > 0) return command(registry);  // slow
  std::string text(chosen.example);
  for (int extra = below(3); extra > 0 && !chosen.options.empty(); --extra) {
    const Option& option = chosen.options[below(chosen.options.size())];
    if (!option.is_positional()) text += " " + option.name();
    if (option.takes == Takes::choice) {
      text += " " + one_of(full_words(keywords_in(option.values)));
    } else if (option.takes != Takes::nothing) {
      text += " " + odd_value();
    }
  }
  return text;
}

std::string Mischief::damaged(std::string text) {
  if (text.empty()) return text;
  const std::size_t place = below(text.size());
  const std::size_t start = place == 0 ? 0 : text.rfind('\n', place - 1) + 1;
  const std::size_t end = std::min(text.find('\n', place), text.size() - 1) + 1;
  switch (below(12)) {
    case 0:
      return text.substr(0, place);
    case 1:
      return text.erase(start, end - start);
    case 2:
      return text.insert(start, text.substr(start, end - start));
    case 3:
      return text.replace(place, 1, 1, static_cast<char>(below(256)));
    default:
      break;
  }

  // An ip file's answer ends its line.
  const std::size_t last = text.find_last_of("0123456789YN", below(2) == 0 ? end - 1 : place);
  if (last == std::string::npos) return text;
  if (!is_digit(text[last])) return text.replace(last, 1, text[last] == 'Y' ? "N" : "Y");
  const std::size_t first = text.find_last_not_of("0123456789.", last) + 1;
  return text.replace(first, last + 1 - first, odd_number());
}

}  // namespace femish::testing
