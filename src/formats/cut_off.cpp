#include "formats/cut_off.hpp"

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

// Without its sign; 0 if the text does not end in a number.
std::size_t last_number_width(std::string_view text) {
  const std::string_view word = text.substr(text.find_last_of(" \t\n,") + 1);
  return parse_real(word) ? word.size() - (word.starts_with('-') ? 1 : 0) : 0;
}

}  // namespace

// Editors often leave off the last line break, and people type numbers of any length. So only a
// number as long as a program would write sets a pattern.
void warn_if_cut_in_number(const TextFile& file, const Warn& warn) {
  constexpr std::size_t written_width = 8;
  if (!file.is_unfinished_line()) return;
  const std::string_view before = file.text().substr(0, file.position().start);
  const std::size_t above =
      last_number_width(before.substr(0, before.find_last_not_of(" \t\n") + 1));
  const std::size_t last = last_number_width(file.line());
  if (above < written_width || last == 0 || last >= above) return;
  warn(
      "The file stops in a number that is shorter than the one before: it may have been cut off\n" +
      file.place());
}

}  // namespace femish
