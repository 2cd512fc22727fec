#include "mesh/regular_mesh.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "basis/sides.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

using Place = std::array<Index, 3>;

template <class Visit>
void for_each_place(const Place& extent, Visit visit) {
  for (Index k = 0; k < extent[2]; ++k) {
    for (Index j = 0; j < extent[1]; ++j) {
      check_interrupt();
      for (Index i = 0; i < extent[0]; ++i) visit(Place{i, j, k});
    }
  }
}

std::string border_name(int axis, int end) {
  return std::string(1, "xyz"[axis]) + (end == 0 ? "min" : "max");
}

// The elements of one cell, as the places of their nodes in it.
// A simplex goes from the cell's lowest corner to its highest by one edge in each direction, and
// there is one for each order of the directions.
std::vector<std::vector<LocalPlace>> cell_elements(const Basis& basis) {
  if (basis.simplex_dimension == 0) return {local_places(basis)};
  std::vector<std::vector<LocalPlace>> simplices;
  std::vector<int> order = first_indices(basis.dimension);
  do {
    const bool is_odd = basis.dimension == 2 ? order[0] == 1 : (order[0] + 1) % 3 != order[1];
    std::vector<LocalPlace>& simplex = simplices.emplace_back();
    for (LocalPlace local : local_places(basis)) {
      if (is_odd) std::swap(local[0], local[1]);  // keeps it right-handed
      LocalPlace place{};
      for (int i = 0; i < basis.dimension; ++i) {
        place[order[i]] = std::accumulate(local.begin() + i, local.end(), 0);
      }
      simplex.push_back(place);
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return simplices;
}

// The cells and node places of the whole block, and which of them the holes leave.
class Lattice {
 public:
  explicit Lattice(const RegularMesh& plan) : holes_(plan.holes), degree_(plan.basis.steps[0]) {
    for (int axis = 0; axis < plan.basis.dimension; ++axis) {
      cells[axis] = plan.cells[axis];
      places[axis] = degree_ * plan.cells[axis] + 1;
    }
  }

  bool has_cell(Index column, Index row) const {
    return column >= 0 && column < cells[0] && row >= 0 && row < cells[1] &&
           std::none_of(holes_.begin(), holes_.end(), [&](const Hole& hole) {
             return column >= hole.first_column && column <= hole.last_column &&
                    row >= hole.first_row && row <= hole.last_row;
           });
  }

  bool has_node(const Place& place) const {
    if (holes_.empty()) return true;
    const auto before = [&](Index step) { return (step + degree_ - 1) / degree_ - 1; };
    const Index column = place[0] / degree_;
    const Index row = place[1] / degree_;
    return has_cell(column, row) || has_cell(before(place[0]), row) ||
           has_cell(column, before(place[1])) || has_cell(before(place[0]), before(place[1]));
  }

  Place place_of(const Place& cell, const LocalPlace& local) const {
    return {degree_ * cell[0] + local[0], degree_ * cell[1] + local[1],
            degree_ * cell[2] + local[2]};
  }

  Place cells{1, 1, 1};
  Place places{1, 1, 1};

 private:
  const std::vector<Hole>& holes_;
  int degree_;
};

class Generator {
 public:
  explicit Generator(const RegularMesh& plan) : plan_(plan), lattice_(plan) {}

  Mesh run() && {
    const MeshCounts counts = count(plan_);
    const Offset element_nodes = counts.elements * plan_.basis.node_count();
    require_memory((plan_.basis.has_slopes() ? 200.0 : 40.0) * static_cast<double>(counts.nodes) +
                   4.0 * static_cast<double>(4 * counts.elements + element_nodes));
    mesh_.bases = {plan_.basis};
    mesh_.nodes.coordinate_count = dimension();
    for (int axis = 0; axis < dimension() && plan_.basis.has_slopes(); ++axis) {
      mesh_.nodes.coordinates[axis].slot_count = 1 << dimension();
    }
    mesh_.elements.nodes.items.reserve(element_nodes);
    if (dimension() == 2) {
      mesh_.grid = Grid{lattice_.places[0], lattice_.places[1], {}, Grid::Order{.row_wise = true}};
    }
    for_each_place(lattice_.places, [&](const Place& place) { add_node(place); });

    const std::vector<std::vector<LocalPlace>> elements = cell_elements(plan_.basis);
    for_each_place(lattice_.cells, [&](const Place& cell) {
      if (!lattice_.has_cell(cell[0], cell[1])) return;
      for (const std::vector<LocalPlace>& element : elements) add_element(cell, element);
    });
    return std::move(mesh_);
  }

 private:
  int dimension() const { return plan_.basis.dimension; }
  Index border(int axis, int end) const { return end * (lattice_.places[axis] - 1); }

  void add_node(const Place& place) {
    const Index node = mesh_.nodes.size();
    node_at_.push_back(node);
    if (!lattice_.has_node(place)) return;
    mesh_.nodes.numbers.push_back(node + 1);
    if (mesh_.grid) mesh_.grid->places.push_back({place[0], place[1]});
    for (int axis = 0; axis < dimension(); ++axis) {
      const double fraction = 1.0 * place[axis] / border(axis, 1);
      const std::span<double> slots = mesh_.nodes.coordinates[axis].add_node(1);
      slots[0] = plan_.origin[axis] + fraction * plan_.size[axis];
      if (plan_.basis.has_slopes()) slots[1 << axis] = plan_.size[axis] / plan_.cells[axis];
      for (const int end : {0, 1}) {
        if (place[axis] == border(axis, end)) {
          mesh_.node_groups[border_name(axis, end)].push_back(node);
        }
      }
    }
  }

  void add_element(const Place& cell, const std::vector<LocalPlace>& locals) {
    Elements& elements = mesh_.elements;
    for (const LocalPlace& local : locals) {
      const auto [i, j, k] = lattice_.place_of(cell, local);
      elements.nodes.items.push_back(
          node_at_[i + Offset{lattice_.places[0]} * (j + Offset{lattice_.places[1]} * k)]);
    }
    elements.nodes.starts.push_back(static_cast<Offset>(elements.nodes.items.size()));
    for (int axis = 0; axis < dimension(); ++axis) {
      if (cell[axis] == 0) add_border_face(cell, locals, axis, 0);
      if (cell[axis] == lattice_.cells[axis] - 1) add_border_face(cell, locals, axis, 1);
    }
    elements.bases.push_back(0);
    elements.numbers.push_back(elements.size() + 1);
  }

  void add_border_face(const Place& cell, const std::vector<LocalPlace>& locals, int axis,
                       int end) {
    const auto on_border = [&](int corner) {
      return lattice_.place_of(cell, locals[corner])[axis] == border(axis, end);
    };
    for (int side = 0; side < size_of(sides_); ++side) {
      if (std::all_of(sides_[side].corners.begin(), sides_[side].corners.end(), on_border)) {
        mesh_.face_groups[border_name(axis, end)].push_back({mesh_.elements.size(), side});
      }
    }
  }

  const RegularMesh& plan_;
  Lattice lattice_;
  std::vector<Side> sides_ = sides_of(plan_.basis);
  Array<Index> node_at_;
  Mesh mesh_;
};

}  // namespace

MeshCounts count(const RegularMesh& plan) {
  // In reals, since the products can pass any integer.
  const auto per_cell = static_cast<Offset>(cell_elements(plan.basis).size());
  double nodes = 1;
  auto elements = static_cast<double>(per_cell);
  for (int axis = 0; axis < plan.basis.dimension; ++axis) {
    nodes *= 1.0 * plan.basis.steps[axis] * plan.cells[axis] + 1;
    elements *= plan.cells[axis];
  }
  if (plan.holes.empty() || nodes > std::numeric_limits<Index>::max()) {
    return {static_cast<Offset>(std::min(nodes, 1e18)),
            static_cast<Offset>(std::min(elements, 1e18))};
  }

  const Lattice lattice(plan);
  MeshCounts counts{};
  for_each_place({lattice.places[0], lattice.places[1], 1}, [&](const Place& place) {
    if (lattice.has_node(place)) counts.nodes += lattice.places[2];
    if (lattice.has_cell(place[0], place[1])) counts.elements += per_cell * lattice.cells[2];
  });
  return counts;
}

Mesh generate(const RegularMesh& plan) { return Generator(plan).run(); }

}  // namespace femish
