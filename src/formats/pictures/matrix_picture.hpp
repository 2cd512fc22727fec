#pragma once

#include "formats/pictures/canvas.hpp"
#include "sparse/stripes/structure.hpp"

namespace femish {

/// Draws the stored entries of a matrix. If there are `stripes`, each has a colour.
void draw_matrix(const TextSink& sink, const Page& page, const CompressedRowMatrix& matrix,
                 const StripeStructure* stripes);

/// The same pattern in block characters, to fit a terminal.
void sketch_matrix(const TextSink& sink, const CompressedRowMatrix& matrix);

}  // namespace femish
