#include "solvers/profile/strip_layout.hpp"

namespace femish::profile {
namespace {

/// A strip runs from its least LOWEQ, the first equation coupled to a row in either direction.
void lay_out_triangle(const CompressedRowMatrix& matrix, StripLayout& layout) {
  const Index height = layout.height;
  for (Index row = 0; row < layout.order; ++row) {
    for (const Index column : matrix.columns_of(row)) {
      Index& first = layout.first_column[std::max(row, column) / height];
      first = std::min({first, row, column});
    }
  }
  for (Index strip = 0; strip < layout.strip_count(); ++strip) {
    Index& first = layout.first_column[strip];
    if (layout.blocked) first -= first % height;
    const Index past_corner = layout.blocked ? height : layout.row_count(strip) - 1;
    const Offset width = Offset{layout.first_row(strip)} + past_corner - first;
    layout.start[strip + 1] = layout.start[strip] + width * height;
  }
}

/// Eliminating a slab mixes its own rows with all those down to the last entry of any slab so far.
/// So a slab ends there, and begins at the first slab whose mixing reaches one of its entries.
void lay_out_slabs(const CompressedRowMatrix& matrix, StripLayout& layout) {
  const Index height = layout.height;
  std::vector<Index> last_block(layout.strip_count());
  for (Index row = 0; row < layout.order; ++row) {
    for (const Index column : matrix.columns_of(row)) {
      const Index slab = column / height;
      layout.first_column[slab] = std::min(layout.first_column[slab], row);
      last_block[slab] = row / height;
    }
  }
  for (Index slab = 0; slab < layout.strip_count(); ++slab) {
    last_block[slab] = std::max({last_block[slab], slab, slab > 0 ? last_block[slab - 1] : 0});
    const auto reaching =
        std::lower_bound(last_block.begin(), last_block.begin() + slab, layout.first_source(slab));
    const auto first_block = static_cast<Index>(reaching - last_block.begin());
    const Offset block_count = last_block[slab] - first_block + 1;
    layout.first_column[slab] = first_block * height;
    layout.start[slab + 1] = layout.start[slab] + block_count * height * height;
  }
}

}  // namespace

StripLayout::StripLayout(const CompressedRowMatrix& matrix, const ProfileSettings& settings)
    : order(matrix.row_count),
      blocked(settings.format != ProfileFormat::profile),
      step(settings.address_step),
      height(blocked ? settings.storage_block : step),
      first_column((Offset{order} + height - 1) / height),
      start(first_column.size() + 1) {
  for (Index strip = 0; strip < strip_count(); ++strip) first_column[strip] = first_row(strip);
  if (settings.format == ProfileFormat::slab) {
    lay_out_slabs(matrix, *this);
  } else {
    lay_out_triangle(matrix, *this);
  }
}

}  // namespace femish::profile
