#include "distributed/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/interrupt.hpp"

namespace femish::distributed {
namespace {

using Place = CellLattice::Place;

/// The cells from `first` up to `end`.
struct Window {
  Place first{};
  Place end{};
};

// Numbers the points of a lattice from 0, x fastest, passing over those that are absent. Layers
// `period` apart lack the same ones. It is quickest if they are asked for in that order.
class Numbering {
 public:
  using Presence = std::function<bool(const Place&)>;

  /// With no `is_present`, all are.
  Numbering(const Place& extent, Index period, Presence is_present)
      : columns_(extent[0]), is_present_(std::move(is_present)) {
    for (Index layer = 0; layer < period; ++layer) {
      Cursor& cursor = cursors_.emplace_back(Cursor{.layer = layer, .before_layer = per_period_});
      per_period_ += present_before(cursor, Offset{extent[0]} * extent[1]);
    }
  }

  Offset operator()(const Place& place) {
    const Index period = size_of(cursors_);
    Cursor& cursor = cursors_[place[2] % period];
    return per_period_ * (place[2] / period) + cursor.before_layer +
           present_before(cursor, place[0] + Offset{columns_} * place[1]);
  }

 private:
  /// The last point asked for in one kind of layer.
  struct Cursor {
    Index layer;
    Offset before_layer;
    Offset reached = 0;
    Offset count = 0;
  };

  // Counts on, or back, from there.
  Offset present_before(Cursor& cursor, Offset point) const {
    if (!is_present_) return point;
    while (cursor.reached < point) cursor.count += presence(cursor.layer, cursor.reached++);
    while (cursor.reached > point) cursor.count -= presence(cursor.layer, --cursor.reached);
    return cursor.count;
  }

  int presence(Index layer, Offset point) const {
    const auto column = static_cast<Index>(point % columns_);
    if (column == 0) check_interrupt();
    return is_present_({column, static_cast<Index>(point / columns_), layer}) ? 1 : 0;
  }

  Index columns_;
  Presence is_present_;
  std::vector<Cursor> cursors_;
  Offset per_period_ = 0;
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
  Blocks(const RegularMesh& plan, int rank_count)
      : plan_(plan), lattice_(plan), counts_(block_counts(lattice_.cells, rank_count)) {}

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
    return static_cast<Index>((Offset{lattice_.cells[axis]} * block + counts_[axis] - 1) /
                              counts_[axis]);
  }

  int owner_of(const Place& cell) const {
    int rank = 0;
    for (int axis = 2; axis >= 0; --axis) {
      const Offset block = Offset{cell[axis]} * counts_[axis] / lattice_.cells[axis];
      rank = rank * counts_[axis] + static_cast<int>(block);
    }
    return rank;
  }

  // The cell above a place, or the last one. It may be in a hole.
  Place cell_at(Place place) const {
    for (int axis = 0; axis < 3; ++axis)
      place[axis] = std::min(place[axis] / lattice_.degree, lattice_.cells[axis] - 1);
    return place;
  }

  std::optional<Place> first_cell_in(const Window& window) const {
    for (Index row = window.first[1]; row < window.end[1]; ++row) {
      for (Index column = window.first[0]; column < window.end[0]; ++column) {
        if (lattice_.has_cell(column, row)) return Place{column, row, window.first[2]};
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
      window.end[axis] =
          std::min(block_start(axis, block + 1), lattice_.cells[axis] - margin) + margin;
    }
    if (first_cell_in(window)) return window;
    const Place cell = first_cell_in({{}, lattice_.cells}).value();
    return {cell, {cell[0] + 1, cell[1] + 1, 1}};
  }

  // The window as a mesh of its own, whose coordinates are places in the whole lattice.
  RegularMesh plan_in_places(const Window& window) const {
    RegularMesh plan{.basis = plan_.basis};
    for (int axis = 0; axis < dimension(); ++axis) {
      plan.cells[axis] = window.end[axis] - window.first[axis];
      plan.origin[axis] = lattice_.degree * window.first[axis];
      plan.size[axis] = lattice_.degree * plan.cells[axis];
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

  Numbering numbering(const Place& extent, Index period, Numbering::Presence is_present) const {
    return {extent, period, lattice_.is_full() ? nullptr : std::move(is_present)};
  }

  // Every element of a cell starts at the cell's lowest corner.
  void number_elements(MeshPart& part, int rank) const {
    Elements& elements = part.mesh.elements;
    const Offset per_cell = count({.basis = plan_.basis, .cells = {1, 1, 1}}).elements;
    Numbering cells = numbering(
        lattice_.cells, 1, [&](const Place& cell) { return lattice_.has_cell(cell[0], cell[1]); });
    for (Index element = 0; element < elements.size(); ++element) {
      const Place cell = cell_at(place_of(part.mesh, elements.nodes[element].front()));
      elements.numbers[element] =
          static_cast<Index>(cells(cell) * per_cell + element % per_cell + 1);
      part.ownership.own_elements.push_back(owner_of(cell) == rank);
    }
  }

  void place_nodes(MeshPart& part) const {
    Nodes& nodes = part.mesh.nodes;
    Numbering places = numbering(lattice_.places, lattice_.period(),
                                 [&](const Place& place) { return lattice_.has_node(place); });
    for (Index node = 0; node < nodes.size(); ++node) {
      const Place place = place_of(part.mesh, node);
      nodes.numbers[node] = static_cast<Index>(places(place) + 1);
      part.ownership.node_owners.push_back(owner_of(cell_at(place)));
      for (int axis = 0; axis < dimension(); ++axis) {
        const double fraction = 1.0 * place[axis] / (lattice_.places[axis] - 1);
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
        if (is_high ? window.end[axis] == lattice_.cells[axis] : window.first[axis] == 0) continue;
        nodes.clear();
        faces.clear();
      }
    }
  }

  const RegularMesh& plan_;
  CellLattice lattice_;
  Place counts_;
};

}  // namespace

MeshPart generate_block(const RegularMesh& plan, int rank, int rank_count) {
  return Blocks(plan, rank_count).make(rank);
}

}  // namespace femish::distributed
