#include "solvers/profile/strip_solves.hpp"

#include "core/interrupt.hpp"

namespace femish::profile {
namespace {

/// The entries of one panel within one block, or within the strip if there are no blocks.
struct Panel {
  const double* values;
  Index step;
  Index first_row;
  Index row_count;
  Index first_column;
  Index column_count;
};

/// The panels of a strip, block by block and then downward.
class Panels {
 public:
  Panels(const StripLayout& layout, Index strip, const double* values, Index end)
      : layout_(layout),
        strip_(strip),
        values_(values),
        end_(end),
        per_block_((layout.row_count(strip) + layout.step - 1) / layout.step) {}

  Index count() const {
    const Index width = std::max(0, end_ - layout_.first_column[strip_]);
    if (!layout_.blocked) return width > 0 ? 1 : 0;
    const Index to_diagonal = strip_ - layout_.first_source(strip_) + 1;
    return per_block_ * std::min(to_diagonal, (width + layout_.height - 1) / layout_.height);
  }

  Panel operator[](Index number) const {
    const Index height = layout_.height;
    const Index across = number / per_block_ * height;
    const Index down = number % per_block_ * layout_.step;
    const Index row = layout_.first_row(strip_) + down;
    const Index rows = std::min(layout_.step, layout_.order - row);
    const Index column = layout_.first_column[strip_] + across;
    const Index columns = std::min(end_, row + rows - 1) - column;
    return {values_ + Offset{across + down} * height,
            layout_.step,
            row,
            rows,
            column,
            layout_.blocked ? std::min(columns, height) : columns};
  }

 private:
  const StripLayout& layout_;
  Index strip_;
  const double* values_;
  Index end_;
  Index per_block_;
};

double dot(const double* a, const double* b, Index count) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

void subtract_multiple(double* y, const double* x, double factor, Index count) {
  for (Index i = 0; i < count; ++i) y[i] -= x[i] * factor;
}

// Slots on and above the diagonal hold zero, so these need not treat the diagonal apart.

void forward(const Panel& panel, double* x) {
  double* rows = x + panel.first_row;
  const double* columns = x + panel.first_column;
  if (panel.step == 1) {
    *rows -= dot(panel.values, columns, panel.column_count);
    return;
  }
  for (Offset j = 0; j < panel.column_count; ++j) {
    subtract_multiple(rows, panel.values + j * panel.step, columns[j], panel.row_count);
  }
}

void backward(const Panel& panel, double* x) {
  const double* rows = x + panel.first_row;
  double* columns = x + panel.first_column;
  if (panel.step == 1) return subtract_multiple(columns, panel.values, *rows, panel.column_count);
  for (Offset j = panel.column_count - 1; j >= 0; --j) {
    columns[j] -= dot(panel.values + j * panel.step, rows, panel.row_count);
  }
}

}  // namespace

void substitute_forward(const StripLayout& layout, Index strip, const double* values, Index end,
                        std::span<double> x) {
  check_interrupt();
  const Panels panels(layout, strip, values, end);
  const Index count = panels.count();
  for (Index number = 0; number < count; ++number) forward(panels[number], x.data());
}

void substitute_backward(const StripLayout& layout, Index strip, const double* values, Index end,
                         std::span<double> x) {
  check_interrupt();
  const Panels panels(layout, strip, values, end);
  for (Index number = panels.count() - 1; number >= 0; --number) backward(panels[number], x.data());
}

}  // namespace femish::profile
