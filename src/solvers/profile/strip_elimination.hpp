#pragma once

#include <algorithm>

#include "solvers/profile/strip_kernels.hpp"

namespace femish::profile {

/// A = L D U by strips of rows, for any kernel. With w_ij = l_ij d_j, for each j < i in turn,
///
///     w_ij = a_ij - sum w_ik u_kj  (k < j)        d_i = a_ii - sum w_ik u_ki  (k < i)
///
/// and the same for U, with the triangles exchanged. Every sum stops at k = pivot_count, which
/// leaves the condensed matrix in the rows and columns beyond. StripKernels has the contracts.
template <class Kernel>
struct StripElimination {
  static void update(const Update& update) { Kernel::apply(update); }

  static void reduce(const Segment& segment, Index strip, const Segment& sources,
                     Index pivot_count) {
    const int triangle_count = segment.upper == segment.lower ? 1 : 2;
    for (int triangle = 0; triangle < triangle_count; ++triangle) {
      double* target = (triangle == 0 ? segment.lower : segment.upper) + segment.offset_of(strip);
      const double* others = triangle == 0 ? sources.upper : sources.lower;
      if (segment.layout.blocked) {
        reduce_blocks(target, strip, others, sources, pivot_count);
      } else {
        reduce_panel(target, strip, others, sources, pivot_count);
      }
    }
  }

  static void finish(const Segment& segment, Index strip, Index pivot_count, double* diagonal,
                     double* scratch) {
    const StripLayout& layout = segment.layout;
    const Index height = layout.height;
    const Index corner = layout.first_row(strip);
    const Index rows = layout.row_count(strip);
    double* products = scratch;
    double* square = products + Offset{height} * height;
    double* multipliers = square + Offset{height} * piece_width(layout);
    divide_strip(segment, strip, std::min(corner, pivot_count), diagonal, products, square);

    // The square is dense and by columns, whatever the layout.
    double* lower = segment.lower + segment.offset_of(strip, corner);
    double* upper = segment.upper + segment.offset_of(strip, corner);
    std::fill_n(square, height * height, 0.0);
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < i; ++j) {
        square[j * height + i] = lower[in_block(i, j, height)] + products[in_block(i, j, height)];
        square[i * height + j] = upper[in_block(i, j, height)] + products[in_block(j, i, height)];
      }
      square[i * height + i] = diagonal[corner + i] + products[in_block(i, i, height)];
    }
    factorise_square(square, height, std::min(rows, pivot_count - corner), multipliers);
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < i; ++j) {
        upper[in_block(i, j, height)] = square[i * height + j];
        lower[in_block(i, j, height)] = square[j * height + i];
      }
      diagonal[corner + i] = square[i * height + i];
    }
  }

 private:
  /// StripLayout::in_block, with a step that the compiler knows.
  static Index in_block(Index row, Index column, Index height) {
    const Index step = Kernel::step(height);
    return (row / step * height + column) * step + row % step;
  }

  static void reduce_panel(double* target, Index strip, const double* others,
                           const Segment& sources, Index pivot_count) {
    const StripLayout& layout = sources.layout;
    const Index height = Kernel::step(layout.height);
    const Index first = layout.first_column[strip];
    for (Index source = sources.begin; source < sources.end; ++source) {
      const Index source_first = layout.first_column[source];
      const Index j = std::max(first, source * height);
      const Index k = std::max(first, source_first);
      Kernel::apply(
          {.target = target + Offset{j - first} * height,
           .left = target + Offset{k - first} * height,
           .right = others + sources.offset_of(source) + Offset{k - source_first} * height,
           .height = height,
           .depth = std::max(0, std::min(j, pivot_count) - k),
           .chained = std::clamp(pivot_count - j, 0, height),
           .skipped = j - source * height});
    }
  }

  static void reduce_blocks(double* target, Index strip, const double* others,
                            const Segment& sources, Index pivot_count) {
    const StripLayout& layout = sources.layout;
    const Index height = layout.height;
    const Index first = layout.first_column[strip];
    for (Index source = sources.begin; source < sources.end; ++source) {
      const Index j = layout.first_row(source);
      const Index shared_first = std::max(first, layout.first_column[source]);
      for (Index k = shared_first; k <= j && k < pivot_count; k += height) {
        const Index terms = std::min(height, pivot_count - k);
        Kernel::apply({.target = target + Offset{j - first} * height,
                       .left = target + Offset{k - first} * height,
                       .right = others + sources.offset_of(source, k),
                       .height = height,
                       .depth = k < j ? terms : 0,
                       .chained = k < j ? 0 : terms});
      }
    }
  }

  /// Divides the columns before `end` by D, and sets products(i,j) = -sum w_ik u_kj over them.
  static void divide_strip(const Segment& segment, Index strip, Index end, const double* diagonal,
                           double* products, double* undivided) {
    const StripLayout& layout = segment.layout;
    const Index height = layout.height;
    const Index width = piece_width(layout);
    double* inverses = undivided + Offset{height} * width;
    std::fill_n(products, height * height, 0.0);
    for (Index k = layout.first_column[strip]; k < end; k += width) {
      const Index depth = std::min(width, end - k);
      double* lower = segment.lower + segment.offset_of(strip, k);
      double* upper = segment.upper + segment.offset_of(strip, k);
      for (Index column = 0; column < depth; ++column) inverses[column] = 1 / diagonal[k + column];
      std::copy_n(lower, height * (layout.blocked ? width : depth), undivided);
      scale_columns(lower, height, inverses, depth);
      if (upper != lower) scale_columns(upper, height, inverses, depth);
      Kernel::apply({products, undivided, upper, height, depth});
    }
  }

  static void scale_columns(double* piece, Index height, const double* factors, Index count) {
    const Index step = Kernel::step(height);
    for (Offset row = 0; row < height; row += step) {
      double* panel = piece + row * height;
      for (Index column = 0; column < count; ++column) {
        const double factor = factors[column];
        for (Index i = 0; i < step; ++i) panel[column * step + i] *= factor;
      }
    }
  }

  /// The multipliers are padded with zeros, so that every column is updated in whole vectors.
  static void factorise_square(double* square, Offset size, Index pivot_count,
                               double* multipliers) {
    for (Index k = 0; k < pivot_count; ++k) {
      double* pivot_column = square + k * size;
      const double inverse = 1 / pivot_column[k];
      for (Index i = 0; i < size; ++i) multipliers[i] = i > k ? pivot_column[i] * inverse : 0;
      for (Index j = k + 1; j < size; ++j) {
        double* column = square + j * size;
        const double factor = column[k];
#pragma omp simd
        for (Offset i = 0; i < size; ++i) column[i] -= multipliers[i] * factor;
        column[k] = factor * inverse;
        pivot_column[j] = multipliers[j];
      }
    }
  }
};

}  // namespace femish::profile
