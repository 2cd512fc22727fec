#pragma once

#include "formats/pictures/canvas.hpp"

namespace femish {

/// Cairo's own writer suits photographs. For flat colours, rows with no filter and 64 levels of
/// each primary look the same in half the bytes.
void write_png(const TextSink& sink, const Image& image);

}  // namespace femish
