#include "core/text/number_text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <sstream>

#include "core/text/text.hpp"

namespace femish {
namespace {

// from_chars refuses a number that is too small as it does one too large. A stream tells them
// apart.
bool rounds_to_zero(std::string_view text) {
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  double value = 1;
  return stream >> value && value == 0;
}

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size()) return std::nullopt;
  if (status != std::errc() && (text.empty() || !rounds_to_zero(text))) return std::nullopt;
  return value;
}

// |value| = 0.DIGITS x 10^exponent
struct Decimal {
  std::string digits;
  int exponent;
};

Decimal decimal(double value, int digits) {
  std::string text = fmt::format("{:.{}e}", std::abs(value), digits - 1);
  const std::size_t letter = text.find('e');
  const int exponent = value == 0 ? 0 : std::stoi(text.substr(letter + 1)) + 1;
  text.erase(letter).erase(1, 1);
  return {text, exponent};
}

}  // namespace

std::optional<Offset> parse_integer(std::string_view text) { return parse_whole<Offset>(text); }

std::optional<double> parse_real(std::string_view text) {
  std::optional<double> value = parse_whole<double>(text);
  if (const std::size_t mark = text.find_first_of("dD+-", 1); !value && mark < text.size()) {
    const std::string_view mantissa = text.substr(0, mark);
    const bool has_letter = is_letter(text[mark]);
    // Without a letter or a point, 1-3 is more likely a subtraction than 0.001.
    if (!has_letter && mantissa.find('.') == std::string_view::npos) return std::nullopt;
    value = parse_whole<double>(fmt::format("{}e{}", mantissa, text.substr(mark + has_letter)));
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string fortran_e(double value, int width, int digits) {
  if (!std::isfinite(value)) return fmt::format("{:>{}}", value, width);
  const Decimal number = decimal(value, digits);
  const std::string text =
      fmt::format("{}0.{}E{:+03}", value < 0 ? "-" : "", number.digits, number.exponent);
  // Layouts leave room for two digits of exponent. A third must not take the blank between numbers.
  const bool needs_blank = width > 0 && std::abs(number.exponent) > 99;
  return fmt::format("{:>{}}", needs_blank ? " " + text : text, width);
}

std::string fortran_exact(double value) {
  constexpr int digits = 17;
  const int exponent = value == 0 ? 1 : decimal(value, digits).exponent;
  if (exponent < 0 || exponent > digits) return fortran_e(value, 25, digits);
  return fmt::format("{:#21.{}f}", value, digits - exponent);
}

}  // namespace femish
