#include "formats/pictures/canvas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/text/plain_text.hpp"
#include "formats/pictures/cairo_library.hpp"
#include "formats/pictures/png.hpp"

namespace femish {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

Owned<cairo_surface_t> owned(cairo_surface_t* surface) { return {surface, CAIRO(surface_destroy)}; }

// No exception may pass through Cairo, so it writes to a string and not to the sink.
cairo_status_t append(void* text, const unsigned char* bytes, unsigned length) noexcept {
  try {
    static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(bytes), length);
    return CAIRO_STATUS_SUCCESS;
  } catch (const std::bad_alloc&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
}

void check(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS) return;
  if (status == CAIRO_STATUS_NO_MEMORY) throw out_of_memory();
  throw Error(fmt::format("Cannot draw the picture: {}", CAIRO(status_to_string)(status)));
}

void use(cairo_t* context, const Colour& colour) {
  CAIRO(set_source_rgba)(context, colour.red, colour.green, colour.blue, colour.opacity);
}

}  // namespace

std::uint32_t pixel_of(const Colour& colour) {
  const auto byte = [](double part) {
    return static_cast<std::uint32_t>(std::lround(255 * std::clamp(part, 0.0, 1.0)));
  };
  return byte(colour.red) << 16 | byte(colour.green) << 8 | byte(colour.blue);
}

struct Canvas::State {
  State(const Page& page, int height)
      : format(page.format),
        surface(owned(
            format == Page::Format::png
                ? CAIRO(image_surface_create)(CAIRO_FORMAT_RGB24, page.pixels_across, height)
                : CAIRO(svg_surface_create_for_stream)(append, &file, page.pixels_across, height))),
        context(CAIRO(create)(surface.get()), CAIRO(destroy)) {}

  Page::Format format;
  std::string file;
  Owned<cairo_surface_t> surface;
  Owned<cairo_t> context;
};

Canvas::Canvas(const Page& page, double height)
    : state_(std::make_unique<State>(
          page, static_cast<int>(std::ceil(height * page.pixels_per_unit())))) {
  cairo_t* context = state_->context.get();
  if (page.format == Page::Format::svg)
    CAIRO(svg_surface_set_document_unit)(state_->surface.get(), CAIRO_SVG_UNIT_PX);
  use(context, palette::paper);
  CAIRO(paint)(context);
  CAIRO(scale)(context, page.pixels_per_unit(), page.pixels_per_unit());
  CAIRO(set_line_cap)(context, CAIRO_LINE_CAP_ROUND);
  CAIRO(set_line_join)(context, CAIRO_LINE_JOIN_ROUND);

  // A desktop's settings would put coloured fringes on the letters.
  const Owned<cairo_font_options_t> options(CAIRO(font_options_create)(),
                                            CAIRO(font_options_destroy));
  CAIRO(font_options_set_antialias)(options.get(), CAIRO_ANTIALIAS_GRAY);
  CAIRO(font_options_set_hint_style)(options.get(), CAIRO_HINT_STYLE_SLIGHT);
  CAIRO(set_font_options)(context, options.get());
}

Canvas::~Canvas() = default;

void Canvas::add_line(std::span<const PagePoint> points) {
  CAIRO(new_sub_path)(state_->context.get());
  for (const auto& [x, y] : points) CAIRO(line_to)(state_->context.get(), x, y);
}

void Canvas::add_box(const PageBox& box) {
  CAIRO(rectangle)(state_->context.get(), box.left, box.top, box.width, box.height);
}

void Canvas::add_disc(PagePoint centre, double radius) {
  CAIRO(new_sub_path)(state_->context.get());
  CAIRO(arc)(state_->context.get(), centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
}

void Canvas::fill(const Colour& colour) {
  check_interrupt();
  use(state_->context.get(), colour);
  CAIRO(fill)(state_->context.get());
}

void Canvas::stroke(const Colour& colour, double width) {
  check_interrupt();
  use(state_->context.get(), colour);
  CAIRO(set_line_width)(state_->context.get(), width);
  CAIRO(stroke)(state_->context.get());
}

void Canvas::fill_tile(const Colour& colour) {
  use(state_->context.get(), colour);
  CAIRO(fill_preserve)(state_->context.get());
  stroke(colour, 0.7);
}

void Canvas::paint(const Image& image, const PageBox& box) {
  const auto source =
      owned(CAIRO(image_surface_create)(CAIRO_FORMAT_RGB24, image.width, image.height));
  check(CAIRO(surface_status)(source.get()));
  std::transform(image.pixels.begin(), image.pixels.end(),
                 reinterpret_cast<std::uint32_t*>(CAIRO(image_surface_get_data)(source.get())),
                 [](std::uint32_t pixel) { return pixel | 0xFF000000; });
  CAIRO(surface_mark_dirty)(source.get());

  cairo_t* context = state_->context.get();
  CAIRO(save)(context);
  CAIRO(translate)(context, box.left, box.top);
  CAIRO(scale)(context, box.width / image.width, box.height / image.height);
  CAIRO(set_source_surface)(context, source.get(), 0, 0);
  CAIRO(paint)(context);
  CAIRO(restore)(context);
}

double Canvas::width_of(std::string_view text, const Lettering& lettering) {
  cairo_t* context = state_->context.get();
  const auto weight = lettering.is_bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL;
  CAIRO(select_font_face)(context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, weight);
  CAIRO(set_font_size)(context, lettering.size);
  cairo_text_extents_t extents{};
  CAIRO(text_extents)(context, plain_text(text).c_str(), &extents);
  return extents.x_advance;
}

void Canvas::write(std::string_view text, PagePoint at, const Lettering& lettering) {
  cairo_t* context = state_->context.get();
  const std::string letters = plain_text(text);
  const double left = at.x - lettering.anchor * width_of(text, lettering);
  const double baseline = at.y + 0.36 * lettering.size;
  if (lettering.has_halo) {
    CAIRO(move_to)(context, left, baseline);
    CAIRO(text_path)(context, letters.c_str());
    stroke(palette::paper.faded(0.85), 2.5);
  }
  use(context, lettering.colour);
  CAIRO(move_to)(context, left, baseline);
  CAIRO(show_text)(context, letters.c_str());
  CAIRO(new_path)(context);
}

void Canvas::finish(const TextSink& sink) {
  check(CAIRO(status)(state_->context.get()));
  cairo_surface_t* surface = state_->surface.get();
  if (state_->format == Page::Format::png) {
    CAIRO(surface_flush)(surface);
    const int width = CAIRO(image_surface_get_width)(surface);
    const int height = CAIRO(image_surface_get_height)(surface);
    const auto* pixels = reinterpret_cast<std::uint32_t*>(CAIRO(image_surface_get_data)(surface));
    return write_png(sink, {width, height, {pixels, pixels + Offset{width} * height}});
  }
  CAIRO(surface_finish)(surface);
  check(CAIRO(surface_status)(surface));
  sink(state_->file);
}

}  // namespace femish
