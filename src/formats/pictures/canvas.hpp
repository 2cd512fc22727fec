#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns.hpp"
#include "formats/pictures/colours.hpp"

namespace femish {

/// Pictures are laid out on a page of this width, whatever their size in pixels.
inline constexpr double page_width = 800;

/// From the page's top left corner.
struct PagePoint {
  double x = 0;
  double y = 0;
};

struct PageBox {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  double right() const { return left + width; }
  double bottom() const { return top + height; }
};

/// What every picture is asked for.
struct Page {
  enum class Format { png, svg };

  Format format = Format::png;
  int pixels_across = 800;
  std::string title;

  double pixels_per_unit() const { return pixels_across / page_width; }
};

/// Opaque pixels, as 0xRRGGBB, row by row from the top.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint32_t> pixels;
};

std::uint32_t pixel_of(const Colour& colour);

struct Lettering {
  double size = 12;
  Colour colour = palette::pencil;
  double anchor = 0;  ///< the part of the text that lies left of its point: 0.5 centres it
  bool is_bold = false;
  bool has_halo = false;
};

/// A white page to draw on. The `add` functions build a path, which `fill` or `stroke` uses up.
class Canvas {
 public:
  Canvas(const Page& page, double height);
  ~Canvas();

  void add_line(std::span<const PagePoint> points);
  void add_line(PagePoint from, PagePoint to) { add_line({{from, to}}); }
  void add_box(const PageBox& box);
  void add_disc(PagePoint centre, double radius);

  void fill(const Colour& colour);
  void stroke(const Colour& colour, double width);

  /// Fills a little beyond the path, so that no hairline shows between tiles that meet.
  void fill_tile(const Colour& colour);

  void paint(const Image& image, const PageBox& box);

  /// `at` is level with the middle of a digit. Letters become outlines, so no text can be markup.
  void write(std::string_view text, PagePoint at, const Lettering& lettering);
  double width_of(std::string_view text, const Lettering& lettering);

  /// Sends the finished file.
  void finish(const TextSink& sink);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace femish
