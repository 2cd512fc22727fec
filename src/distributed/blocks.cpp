#include "distributed/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/interrupt.hpp"

namespace femish::distributed {
namespace {

using Place = std::array<Index, 3>;

/// The cells from `first` up to `end`.
struct Window {
  Place first{};
  Place end{};
};

// Numbers the points of a lattice from 0, x fastest, passing over those that are absent. Every
// layer lacks the same ones. It is quickest if they are asked for in that order.
class Numbering {
 public:
  using Presence = std::function<bool(Index column, Index row)>;

  /// With no `is_present`, all are.
  Numbering(const Place& extent, Presence is_present)
      : columns_(extent[0]), is_present_(std::move(is_present)) {
    per_layer_ = present_before(Offset{extent[0]} * extent[1]);
  }

  Offset operator()(const Place& place) {
    return per_layer_ * place[2] + present_before(place[0] + Offset{columns_} * place[1]);
  }

 private:
  // Counts on, or back, from the last point asked for.
  Offset present_before(Offset point) {
    if (!is_present_) return point;
    for (; reached_ < point; ++reached_) count_ += presence(reached_);
    while (reached_ > point) count_ -= presence(--reached_);
    return count_;
  }

  int presence(Offset point) const {
    const auto column = static_cast<Index>(point % columns_);
    if (column == 0) check_interrupt();
    return is_present_(column, static_cast<Index>(point / columns_)) ? 1 : 0;
  }

  Index columns_;
  Presence is_present_;
  Offset per_layer_ = 0;
  Offset reached_ = 0;
  Offset count_ = 0;
};

// How many blocks lie along each axis. A cut across an axis costs the area of a section, and more
// blocks than cells leave ranks idle. Ties go to cuts across the slowest axis.
Place block_counts(const Place& cells, int rank_count) {
  Place best{};
  std::pair<double, double> least{std::numeric_limits<double>::infinity(), 0};
  for (int x = 1; x <= rank_count; ++x) {
    for (int y = 1; rank_count % x == 0 && y <= rank_count / x; ++y) {
      if (rank_count % (x * y) != 0) continue;
      const Place counts{x, y, rank_count / (x * y)};
      double busy = 1;
      double area = 0;
      for (int axis = 0; axis < 3; ++axis) {
        busy *= std::min(counts[axis], cells[axis]);
        area += (counts[axis] - 1.0) / cells[axis];
      }
      if (std::pair(-busy, area) >= least) continue;
      least = {-busy, area};
      best = counts;
    }
  }
  return best;
}

class Blocks {
 public:
  Blocks(const RegularMesh& plan, int rank_count) : plan_(plan), degree_(plan.basis.steps[0]) {
    for (int axis = 0; axis < dimension(); ++axis) {
      cells_[axis] = plan.cells[axis];
      places_[axis] = degree_ * plan.cells[axis] + 1;
    }
    counts_ = block_counts(cells_, rank_count);
  }

  MeshPart make(int rank) const {
    const Window window = window_of(rank);
    MeshPart part{generate(plan_in_places(window))};
    number_elements(part, rank);
    place_nodes(part);
    restore_groups(part.mesh, window);
    part.mesh.grid.reset();
    return part;
  }

 private:
  int dimension() const { return plan_.basis.dimension; }

  Index block_start(int axis, int block) const {
    return static_cast<Index>((Offset{cells_[axis]} * block + counts_[axis] - 1) / counts_[axis]);
  }

  int owner_of(const Place& cell) const {
    int rank = 0;
    for (int axis = 2; axis >= 0; --axis) {
      const Offset block = Offset{cell[axis]} * counts_[axis] / cells_[axis];
      rank = rank * counts_[axis] + static_cast<int>(block);
    }
    return rank;
  }

  // The cell above a place, or the last one. It may be in a hole.
  Place cell_at(Place place) const {
    for (int axis = 0; axis < 3; ++axis)
      place[axis] = std::min(place[axis] / degree_, cells_[axis] - 1);
    return place;
  }

  bool has_cell(Index column, Index row) const {
    return column >= 0 && column < cells_[0] && row >= 0 && row < cells_[1] &&
           std::ranges::none_of(plan_.holes, [&](const Hole& hole) {
             return column >= hole.first_column && column <= hole.last_column &&
                    row >= hole.first_row && row <= hole.last_row;
           });
  }

  bool has_node(Index i, Index j) const {
    const auto below = [&](Index place) { return (place + degree_ - 1) / degree_ - 1; };
    return has_cell(i / degree_, j / degree_) || has_cell(below(i), j / degree_) ||
           has_cell(i / degree_, below(j)) || has_cell(below(i), below(j));
  }

  std::optional<Place> first_cell_in(const Window& window) const {
    for (Index row = window.first[1]; row < window.end[1]; ++row) {
      for (Index column = window.first[0]; column < window.end[0]; ++column) {
        if (has_cell(column, row)) return Place{column, row, window.first[2]};
      }
    }
    return std::nullopt;
  }

  // Fixing a Hermite face asks whether its nodes are on the boundary, which takes a second layer of
  // ghosts. A rank whose block is all hole gets one ghost, since commands expect a mesh.
  Window window_of(int rank) const {
    const Index margin = plan_.basis.has_slopes() ? 2 : 1;
    Window window;
    for (int axis = 0; axis < 3; ++axis) {
      const int block = std::exchange(rank, rank / counts_[axis]) % counts_[axis];
      window.first[axis] = std::max(block_start(axis, block) - margin, 0);
      window.end[axis] = std::min(block_start(axis, block + 1), cells_[axis] - margin) + margin;
    }
    if (first_cell_in(window)) return window;
    const Place cell = first_cell_in({{}, cells_}).value();
    return {cell, {cell[0] + 1, cell[1] + 1, 1}};
  }

  // The window as a mesh of its own, whose coordinates are places in the whole lattice.
  RegularMesh plan_in_places(const Window& window) const {
    RegularMesh plan{.basis = plan_.basis};
    for (int axis = 0; axis < dimension(); ++axis) {
      plan.cells[axis] = window.end[axis] - window.first[axis];
      plan.origin[axis] = degree_ * window.first[axis];
      plan.size[axis] = degree_ * plan.cells[axis];
    }
    for (const Hole& hole : plan_.holes) {
      const Hole within{std::max(hole.first_column - window.first[0], 0),
                        std::min(hole.last_column - window.first[0], plan.cells[0] - 1),
                        std::max(hole.first_row - window.first[1], 0),
                        std::min(hole.last_row - window.first[1], plan.cells[1] - 1)};
      if (within.first_column <= within.last_column && within.first_row <= within.last_row)
        plan.holes.push_back(within);
    }
    return plan;
  }

  static Place place_of(const Mesh& mesh, Index node) {
    const Coordinates at = mesh.nodes.coordinates_of(node);
    const auto rounded = [&](int axis) { return static_cast<Index>(std::lround(at[axis])); };
    return {rounded(0), rounded(1), rounded(2)};
  }

  Numbering numbering(const Place& extent, Numbering::Presence is_present) const {
    return {extent, plan_.holes.empty() ? nullptr : std::move(is_present)};
  }

  // Every element of a cell starts at the cell's lowest corner.
  void number_elements(MeshPart& part, int rank) const {
    Elements& elements = part.mesh.elements;
    const Offset per_cell = count({.basis = plan_.basis, .cells = {1, 1, 1}}).elements;
    Numbering cells = numbering(cells_, [&](Index i, Index j) { return has_cell(i, j); });
    for (Index element = 0; element < elements.size(); ++element) {
      const Place cell = cell_at(place_of(part.mesh, elements.nodes[element].front()));
      elements.numbers[element] =
          static_cast<Index>(cells(cell) * per_cell + element % per_cell + 1);
      part.ownership.own_elements.push_back(owner_of(cell) == rank);
    }
  }

  void place_nodes(MeshPart& part) const {
    Nodes& nodes = part.mesh.nodes;
    Numbering places = numbering(places_, [&](Index i, Index j) { return has_node(i, j); });
    for (Index node = 0; node < nodes.size(); ++node) {
      const Place place = place_of(part.mesh, node);
      nodes.numbers[node] = static_cast<Index>(places(place) + 1);
      part.ownership.node_owners.push_back(owner_of(cell_at(place)));
      for (int axis = 0; axis < dimension(); ++axis) {
        const double fraction = 1.0 * place[axis] / (places_[axis] - 1);
        const std::span<double> slots = nodes.coordinates[axis].at(node);
        slots[0] = plan_.origin[axis] + fraction * plan_.size[axis];
        if (plan_.basis.has_slopes()) slots[1 << axis] = plan_.size[axis] / plan_.cells[axis];
      }
    }
  }

  // Every rank has every group, if only an empty one.
  void restore_groups(Mesh& mesh, const Window& window) const {
    for (int axis = 0; axis < dimension(); ++axis) {
      for (const bool is_high : {false, true}) {
        const std::string name = std::string(1, "xyz"[axis]) + (is_high ? "max" : "min");
        std::vector<Index>& nodes = mesh.node_groups[name];
        std::vector<ElementSide>& faces = mesh.face_groups[name];
        if (is_high ? window.end[axis] == cells_[axis] : window.first[axis] == 0) continue;
        nodes.clear();
        faces.clear();
      }
    }
  }

  const RegularMesh& plan_;
  int degree_;
  Place cells_{1, 1, 1};
  Place places_{1, 1, 1};
  Place counts_{};
};

}  // namespace

MeshPart generate_block(const RegularMesh& plan, int rank, int rank_count) {
  return Blocks(plan, rank_count).make(rank);
}

}  // namespace femish::distributed
