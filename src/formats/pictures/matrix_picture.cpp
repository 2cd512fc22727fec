#include "formats/pictures/matrix_picture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/interrupt.hpp"
#include "core/text/text.hpp"
#include "formats/pictures/legends.hpp"
#include "formats/pictures/ticks.hpp"

namespace femish {
namespace {

constexpr int empty = -1;

// A matrix shrunk until it has no more than so many cells a side. A cell holds the stripe of one of
// its entries, or 0 if there are no stripes.
class Cells {
 public:
  Cells(const CompressedRowMatrix& matrix, const StripeStructure* stripes, Index most)
      : span_(std::max({matrix.row_count - 1, matrix.column_count - 1, 0}) / most + 1),
        row_count_((matrix.row_count - 1) / span_ + 1),
        column_count_((matrix.column_count - 1) / span_ + 1),
        side_(std::max({row_count_, column_count_, 1})),
        stripes_(static_cast<std::size_t>(side_) * side_, empty) {
    for (Index row = 0; row < matrix.row_count && stripes == nullptr; ++row) {
      for (const Index column : matrix.columns_of(row)) mark({row, column}, 0);
    }
    for (int stripe = 0; stripes != nullptr && stripe < stripes->stripe_count(); ++stripe) {
      check_interrupt();
      for (const Position& position : stripes->stripes[stripe]) {
        if (std::ranges::binary_search(matrix.columns_of(position.row), position.column))
          mark(position, stripe);
      }
    }
  }

  Index span() const { return span_; }  ///< the rows or columns in a cell
  Index side() const { return side_; }
  Index row_count() const { return row_count_; }
  Index column_count() const { return column_count_; }
  int at(Index row, Index column) const {
    return row < side_ ? stripes_[row * side_ + column] : empty;
  }

 private:
  void mark(Position position, int stripe) {
    stripes_[position.row / span_ * side_ + position.column / span_] = stripe;
  }

  Index span_;
  Index row_count_;
  Index column_count_;
  Index side_;
  std::vector<int> stripes_;
};

std::string caption_of(const CompressedRowMatrix& matrix, const StripeStructure* stripes) {
  std::string size = fmt::format("{} × {}, {} nonzeros", matrix.row_count, matrix.column_count,
                                 matrix.entry_count());
  if (stripes == nullptr) return size;
  return fmt::format("{}, in {}", size, counted(stripes->stripe_count(), "stripe"));
}

// Rows and columns are numbered from 1, along the left and the top.
void draw_frame(Canvas& canvas, const CompressedRowMatrix& matrix, const PageBox& box,
                double pitch) {
  const Index order = std::max(matrix.row_count, matrix.column_count);
  for (const double tick : ticks_between(0, order, std::min(order, 8))) {
    if (tick < 1 || tick != std::floor(tick)) continue;
    const double offset = (tick - 0.5) * pitch;
    const std::string number = fmt::format("{:.0f}", tick);
    if (tick <= matrix.row_count) {
      canvas.write(number, {box.left - 8, box.top + offset}, {.size = 11, .anchor = 1});
      canvas.add_box({box.left, std::floor(box.top + offset), box.width, 1});
      canvas.fill(palette::rule);
    }
    if (tick <= matrix.column_count) {
      canvas.write(number, {box.left + offset, box.top - 12}, {.size = 11, .anchor = 0.5});
      canvas.add_box({std::floor(box.left + offset), box.top, 1, box.height});
      canvas.fill(palette::rule);
    }
  }
  canvas.add_box(
      {box.left - 1.5, box.top - 1.5, std::round(box.width) + 3, std::round(box.height) + 3});
  canvas.stroke(palette::pencil, 1);
}

// A thread through each stripe shows where it bends, and where it crosses zeros.
void draw_threads(Canvas& canvas, const StripeStructure& structure, const PageBox& box,
                  double pitch) {
  for (int stripe = 0; stripe < structure.stripe_count(); ++stripe) {
    std::vector<PagePoint> thread;
    for (const auto [row, column] : structure.stripes[stripe])
      thread.push_back({box.left + (column + 0.5) * pitch, box.top + (row + 0.5) * pitch});
    canvas.add_line(thread);
    canvas.stroke(distinct_colour(stripe).faded(0.4), 1);
  }
}

}  // namespace

void draw_matrix(const TextSink& sink, const Page& page, const CompressedRowMatrix& matrix,
                 const StripeStructure* stripes) {
  constexpr double side = 660;
  const Cells cells(matrix, stripes, 330);
  const double cell = std::floor(side / cells.side());  // whole pixels, for sharp squares
  const double pitch = cell / cells.span();
  const double width = cell * cells.column_count();
  const PageBox box{std::round((page_width - width) / 2) + 14, heading_height + 16, width,
                    cell * cells.row_count()};
  Canvas canvas(page, box.bottom() + page_margin + 4);
  draw_heading(canvas, page.title, caption_of(matrix, stripes));
  draw_frame(canvas, matrix, box, pitch);
  if (stripes != nullptr && pitch >= 3) draw_threads(canvas, *stripes, box, pitch);

  const double gap = std::floor((cell + 6) / 14);
  std::vector<std::vector<PageBox>> squares(stripes != nullptr ? stripes->stripe_count() : 1);
  for (Index row = 0; row < cells.row_count(); ++row) {
    for (Index column = 0; column < cells.column_count(); ++column) {
      if (cells.at(row, column) == empty) continue;
      squares[cells.at(row, column)].push_back({box.left + column * cell + gap,
                                                box.top + row * cell + gap, cell - 2 * gap,
                                                cell - 2 * gap});
    }
  }
  for (int stripe = 0; stripe < size_of(squares); ++stripe) {
    for (const PageBox& square : squares[stripe]) canvas.add_box(square);
    canvas.fill(distinct_colour(stripe));
  }
  canvas.finish(sink);
}

// A character is about twice as tall as it is wide, so it holds two cells.
void sketch_matrix(const TextSink& sink, const CompressedRowMatrix& matrix) {
  constexpr std::array blocks{" ", "▀", "▄", "█"};
  const Cells cells(matrix, nullptr, 72);
  std::string border;
  for (Index column = 0; column < cells.column_count(); ++column) border += "─";
  sink(" ┌" + border + "┐\n");
  for (Index row = 0; row < cells.row_count(); row += 2) {
    std::string line;
    for (Index column = 0; column < cells.column_count(); ++column) {
      line += blocks[(cells.at(row, column) != empty ? 1 : 0) +
                     (cells.at(row + 1, column) != empty ? 2 : 0)];
    }
    sink(" │" + line + "│\n");
  }
  sink(" └" + border + "┘\n");
}

}  // namespace femish
