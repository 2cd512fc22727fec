#pragma once

#include <cstdint>
#include <vector>

namespace femish {

/// sRGB and opacity, each from 0 to 1.
struct Colour {
  double red = 0;
  double green = 0;
  double blue = 0;
  double opacity = 1;

  static constexpr Colour from_hex(std::uint32_t rgb) {
    return {(rgb >> 16 & 255) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0};
  }

  constexpr Colour faded(double factor) const { return {red, green, blue, opacity * factor}; }
  constexpr Colour lit(double light) const {
    return {red * light, green * light, blue * light, opacity};
  }

  bool operator==(const Colour&) const = default;
};

namespace palette {

inline constexpr Colour paper = Colour::from_hex(0xFFFFFF);
inline constexpr Colour ink = Colour::from_hex(0x1F2933);
inline constexpr Colour pencil = Colour::from_hex(0x6A727C);
inline constexpr Colour rule = Colour::from_hex(0xE4E7EB);
inline constexpr Colour body = Colour::from_hex(0xD6E6F5);
inline constexpr Colour line = Colour::from_hex(0x2F5D8C);
inline constexpr Colour accent = Colour::from_hex(0xD1432F);

}  // namespace palette

/// Van der Walt and Smith's perceptually uniform map, from 0 to 1.
Colour viridis(double fraction);

/// Colours that are easy to tell from their neighbours. They repeat after a dozen.
Colour distinct_colour(int number);

/// Bands of equal width between round levels, each of one colour.
class ColourScale {
 public:
  ColourScale(double least, double greatest);

  int band_count() const { return static_cast<int>(colours_.size()); }

  /// Band b lies between levels b and b + 1.
  double level(int number) const { return first_level_ + number * step_; }

  /// Values beyond the levels belong to the first or last band.
  int band_of(double value) const;
  const Colour& colour(int band) const { return colours_[band]; }

 private:
  double first_level_;
  double step_ = 0;
  std::vector<Colour> colours_;
};

}  // namespace femish
