#include "formats/pictures/colours.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/pictures/ticks.hpp"

namespace femish {

Colour viridis(double fraction) {
  constexpr std::array<std::uint32_t, 21> twentieths{
      0x440154, 0x471365, 0x482475, 0x463480, 0x414487, 0x3B528B, 0x355F8D,
      0x2F6C8E, 0x2A788E, 0x25848E, 0x21918C, 0x1E9C89, 0x22A884, 0x2FB47C,
      0x44BF70, 0x5EC962, 0x7AD151, 0x9BD93C, 0xBDDF26, 0xDFE318, 0xFDE725};
  const double place = 20 * std::clamp(fraction, 0.0, 1.0);
  const int below = std::min(static_cast<int>(place), 19);
  const Colour a = Colour::from_hex(twentieths[below]);
  const Colour b = Colour::from_hex(twentieths[below + 1]);
  const double t = place - below;
  return {std::lerp(a.red, b.red, t), std::lerp(a.green, b.green, t), std::lerp(a.blue, b.blue, t)};
}

Colour distinct_colour(int number) {
  constexpr std::array<std::uint32_t, 12> colours{0x3B6FB6, 0xF08A24, 0x2E9E5B, 0xD1432F,
                                                  0x7B52AB, 0x1FB0C4, 0xD4A80F, 0xD957A0,
                                                  0x23395B, 0x8FB339, 0x96572E, 0x7D8A97};
  return Colour::from_hex(colours[number % colours.size()]);
}

ColourScale::ColourScale(double least, double greatest) : first_level_(least) {
  if (is_one_value(least, greatest)) {
    colours_ = {viridis(0.5)};
    return;
  }
  // The allowance keeps a slight overshoot from adding a band.
  constexpr double allowance = 0.01;
  step_ = round_step((greatest - least) / 18);
  first_level_ = std::floor(least / step_ + allowance) * step_;
  const auto count = static_cast<int>(std::ceil((greatest - first_level_) / step_ - allowance));
  for (int band = 0; band < count; ++band) colours_.push_back(viridis((band + 0.5) / count));
}

int ColourScale::band_of(double value) const {
  const double place = step_ > 0 ? (value - first_level_) / step_ : 0;
  return place > 0 ? static_cast<int>(std::min(place, band_count() - 1.0)) : 0;
}

}  // namespace femish
