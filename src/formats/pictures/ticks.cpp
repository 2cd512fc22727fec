#include "formats/pictures/ticks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace femish {

double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

bool is_one_value(double least, double greatest) {
  return greatest - least <= 1e-9 * std::max(std::abs(least), std::abs(greatest)) + 1e-290;
}

std::vector<double> ticks_between(double low, double high, double most) {
  if (is_one_value(low, high)) return {low};
  const double step = round_step((high - low) / std::max(most, 2.0));
  const double first = std::ceil(low / step - 1e-6);
  std::vector<double> ticks;
  for (int i = 0; first + i <= high / step + 1e-6; ++i) ticks.push_back((first + i) * step);
  return ticks;
}

std::string tick_text(double value, double step) {
  if (!(step > 0)) return fmt::format("{:.6g}", value + 0.0);
  if (std::abs(value) < step / 2) return "0";
  const auto exponent = [](double x) { return static_cast<int>(std::floor(std::log10(x) + 1e-9)); };
  const int magnitude = exponent(std::abs(value));
  const int digits = std::clamp(magnitude - exponent(step) + 1, 1, 15);
  const bool is_whole = magnitude >= 0 && magnitude < 6;
  return fmt::format("{:.{}g}", value, is_whole ? std::max(digits, magnitude + 1) : digits);
}

}  // namespace femish
