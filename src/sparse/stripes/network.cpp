#include "sparse/stripes/network.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "sparse/ordering.hpp"

namespace femish {
namespace {

/// Items keep their order, so the index at the head of each queue is the whole state of the links.
class Network {
 public:
  Network(const StripeStructure& structure, NetworkBuffers buffers)
      : order_(structure.order), buffers_(buffers) {
    if (const Index least = std::min(buffers.x, buffers.y); least < 1) {
      throw Error(fmt::format("A network buffer of {} items can hold nothing", least))
          .to_fix("give a buffer of 1 or more");
    }
    for (const Stripe& stripe : structure.stripes) {
      cells_.push_back({.work = stripe});
      work_left_ += size_of(stripe);
    }
  }

  /// Calls `multiply_add(i, j)` with the heads of a cell's y and x queues each time it fires.
  template <class MultiplyAdd>
  NetworkRun run(MultiplyAdd multiply_add) {
    NetworkRun result;
    while (work_left_ > 0) {
      check_interrupt();
      const Offset items_moved = move_x();
      move_y();
      const Index fired = fire(multiply_add);
      if (fired == 0) {
        result.deadlocked = true;
        break;
      }
      work_left_ -= fired;
      result.communication += items_moved;
      ++result.cycles;
    }
    return result;
  }

 private:
  struct Cell {
    std::span<const Position> work;  ///< the positions still to do
    Offset x_head = 0;
    Offset y_head = 0;
    Offset previous_x_head = 0;
  };

  /// A cell that has finished lets everything pass.
  Position next_of(const Cell& cell) const {
    return cell.work.empty() ? Position{order_, order_} : cell.work.front();
  }

  // A head stops at the item that its cell needs, cannot overtake the head upstream, and cannot
  // overfill the queue downstream. One sweep each way finds the furthest heads that obey all three.

  /// Returns the most items that passed any one cell.
  Offset move_x() {
    Offset limit = order_;
    for (Index k = size_of(cells_) - 1; k >= 0; --k) {
      Cell& cell = cells_[k];
      cell.previous_x_head = cell.x_head;
      limit = cell.x_head = std::min<Offset>(limit, next_of(cell).column);
    }
    Offset items_moved = 0;
    for (Cell& cell : cells_) {
      cell.x_head = std::min(cell.x_head, limit);
      limit = cell.x_head + buffers_.x;
      items_moved = std::max(items_moved, cell.x_head - cell.previous_x_head);
    }
    return items_moved;
  }

  void move_y() {
    Offset limit = order_;
    for (Cell& cell : cells_) limit = cell.y_head = std::min<Offset>(limit, next_of(cell).row);
    for (Index k = size_of(cells_) - 1; k >= 0; --k) {
      Cell& cell = cells_[k];
      cell.y_head = std::min(cell.y_head, limit);
      limit = cell.y_head + buffers_.y;
    }
  }

  /// An item has reached a cell only once the head upstream is past it. Returns how many fired.
  template <class MultiplyAdd>
  Index fire(MultiplyAdd& multiply_add) {
    Index fired = 0;
    for (Index k = 0; k < size_of(cells_); ++k) {
      Cell& cell = cells_[k];
      const Position next = next_of(cell);
      const Offset x_upstream = k + 1 < size_of(cells_) ? cells_[k + 1].x_head : order_;
      const Offset y_upstream = k > 0 ? cells_[k - 1].y_head : order_;
      const bool has_x = cell.x_head == next.column && cell.x_head < x_upstream;
      const bool has_y = cell.y_head == next.row && cell.y_head < y_upstream;
      if (!has_x || !has_y) continue;
      multiply_add(static_cast<Index>(cell.y_head), static_cast<Index>(cell.x_head));
      cell.work = cell.work.subspan(1);
      ++fired;
    }
    return fired;
  }

  Index order_;
  NetworkBuffers buffers_;
  std::vector<Cell> cells_;
  Offset work_left_ = 0;
};

}  // namespace

NetworkRun simulate_network(const StripeStructure& structure, NetworkBuffers buffers) {
  return Network(structure, buffers).run([](Index /*row*/, Index /*column*/) {});
}

NetworkRun multiply_on_network(const StripeStructure& structure, const CompressedRowMatrix& matrix,
                               std::span<const double> x, NetworkBuffers buffers) {
  std::vector<double> y(structure.order, 0.0);
  NetworkRun run = Network(structure, buffers).run([&](Index row, Index column) {
    y[row] += matrix.at(row, column) * x[column];
  });
  run.y = std::move(y);
  return run;
}

// A longer queue never delays a cell, so the answer can be bracketed by doubling, then bisected.
Index least_x_buffer(const StripeStructure& structure) {
  const Offset fewest_cycles = simulate_network(structure).cycles;
  const auto suffices = [&](Index buffer) {
    const NetworkRun run = simulate_network(structure, {.x = buffer});
    return !run.deadlocked && run.cycles == fewest_cycles;
  };
  Index too_few = 0;
  Index enough = 1;
  while (enough < structure.order && !suffices(enough)) {
    too_few = enough;
    enough += std::min(enough, structure.order - enough);
  }
  while (enough - too_few > 1) {
    const Index middle = too_few + (enough - too_few) / 2;
    (suffices(middle) ? enough : too_few) = middle;
  }
  return enough;
}

SystolicArray systolic_array_for(const CompressedRowMatrix& pattern) {
  return {.cells = envelope_of(pattern).band, .steps = 2 * Offset{pattern.row_count}};
}

}  // namespace femish
