#include "mesh/generators/regular_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "basis/sides.hpp"
#include "core/ascending.hpp"
#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parallel.hpp"

namespace femish {
namespace {

using Place = CellLattice::Place;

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

// The starts of runs of columns or rows, and the end, in which each cell is like the one before it.
// One more column and row stand for the nodes on the far borders.
std::vector<Index> band_starts(const RegularMesh& plan, int axis) {
  std::vector<Index> starts{0, 1, plan.cells[axis], plan.cells[axis] + 1};
  for (const Hole& hole : plan.holes) {
    const Index first = axis == 0 ? hole.first_column : hole.first_row;
    const Index last = axis == 0 ? hole.last_column : hole.last_row;
    starts.insert(starts.end(), {first, first + 1, last + 1, last + 2});
  }
  return ascending(std::move(starts));
}

// Numbers the places that are present, of which layers `period` apart have the same.
class Numbering {
 public:
  template <class IsPresent>
  Numbering(const Place& extent, Index period, IsPresent is_present) : extent_(extent) {
    const Offset area = Offset{extent[0]} * extent[1];
    std::vector<Index> sizes(period);
    make_room(in_layer_, area * period);
    for_each_place({extent[0], extent[1], period}, [&](const Place& place) {
      in_layer_.push_back(is_present(place) ? sizes[place[2]]++ : no_index);
    });
    for (Index layer = 0; layer < extent[2]; ++layer) {
      layers_.push_back({area * (layer % period), size_});
      size_ += sizes[layer % period];
    }
  }

  Offset size() const { return size_; }

  Index operator[](const Place& place) const {
    const Layer& layer = layers_[place[2]];
    const Index number = in_layer_[layer.start + place[0] + Offset{extent_[0]} * place[1]];
    return number == no_index ? no_index : layer.first_number + number;
  }

  /// Calls `visit(place, number)` for each that is present, from several threads.
  template <class Visit>
  void for_each(Visit visit) const {
    for_each_range(extent_[1] * extent_[2], 1 + 16384 / extent_[0], [&](Index begin, Index end) {
      for (Index line = begin; line < end; ++line) {
        check_interrupt();
        for (Place place{0, line % extent_[1], line / extent_[1]}; place[0] < extent_[0];
             ++place[0]) {
          if (const Index number = (*this)[place]; number != no_index) visit(place, number);
        }
      }
    });
  }

  /// The same, in order, for those at one end of an axis.
  template <class Visit>
  void for_each_on_border(int axis, int end, Visit visit) const {
    Place slab = extent_;
    slab[axis] = 1;
    for_each_place(slab, [&](Place place) {
      place[axis] = end * (extent_[axis] - 1);
      if (const Index number = (*this)[place]; number != no_index) visit(place, number);
    });
  }

 private:
  struct Layer {
    Offset start;  ///< in `in_layer_`
    Index first_number;
  };

  Place extent_;
  Array<Index> in_layer_;
  std::vector<Layer> layers_;
  Index size_ = 0;
};

class Generator {
 public:
  explicit Generator(const RegularMesh& plan)
      : plan_(plan),
        lattice_(plan),
        nodes_(lattice_.places, lattice_.period(),
               [&](const Place& place) { return lattice_.has_node(place); }),
        cells_(lattice_.cells, 1,
               [&](const Place& cell) { return lattice_.has_cell(cell[0], cell[1]); }) {}

  Mesh run() && {
    mesh_.bases = {plan_.basis};
    add_nodes();
    add_elements();
    for (int axis = 0; axis < dimension(); ++axis) {
      for (const int end : {0, 1}) add_groups(axis, end);
    }
    return std::move(mesh_);
  }

 private:
  int dimension() const { return plan_.basis.dimension; }
  Index border(int axis, int end) const { return end * (lattice_.places[axis] - 1); }

  template <class T>
  static void allocate(ReservedArray<T>& array, Offset count) {
    zeros<T>(count).swap(array);
  }

  void add_nodes() {
    Nodes& nodes = mesh_.nodes;
    const int slot_count = plan_.basis.has_slopes() ? 1 << dimension() : 1;
    nodes.coordinate_count = dimension();
    allocate(nodes.numbers, nodes_.size());
    for (int axis = 0; axis < dimension(); ++axis) {
      nodes.coordinates[axis].slot_count = slot_count;
      allocate(nodes.coordinates[axis].slots, nodes_.size() * slot_count);
    }
    if (dimension() == 2) {
      mesh_.grid = Grid{lattice_.places[0], lattice_.places[1], {}, Grid::Order{.row_wise = true}};
      mesh_.grid->places.resize(nodes_.size());
    }
    nodes_.for_each([&](const Place& place, Index node) {
      nodes.numbers[node] = node + 1;
      if (mesh_.grid) mesh_.grid->places[node] = {place[0], place[1]};
      for (int axis = 0; axis < dimension(); ++axis) {
        const double fraction = 1.0 * place[axis] / border(axis, 1);
        double* slots = &nodes.coordinates[axis].slots[Offset{node} * slot_count];
        slots[0] = plan_.origin[axis] + fraction * plan_.size[axis];
        if (slot_count > 1) slots[1 << axis] = plan_.size[axis] / plan_.cells[axis];
      }
    });
  }

  void add_elements() {
    Elements& elements = mesh_.elements;
    const Offset element_count = cells_.size() * size_of(in_cell_);
    const Offset node_count = plan_.basis.node_count();
    allocate(elements.numbers, element_count);
    allocate(elements.bases, element_count);
    allocate(elements.nodes.starts, element_count + 1);
    allocate(elements.nodes.items, element_count * node_count);
    cells_.for_each([&](const Place& cell, Index number) {
      Index element = number * size_of(in_cell_);
      Index* node = &elements.nodes.items[element * node_count];
      const Index degree = lattice_.degree;
      const Place corner{degree * cell[0], degree * cell[1], degree * cell[2]};
      for (const std::vector<LocalPlace>& locals : in_cell_) {
        for (const LocalPlace& local : locals)
          *node++ = nodes_[{corner[0] + local[0], corner[1] + local[1], corner[2] + local[2]}];
        ++element;
        elements.numbers[element - 1] = element;
        elements.nodes.starts[element] = element * node_count;
      }
    });
  }

  void add_groups(int axis, int end) {
    // The sides of a cell's elements that lie in its face, with elements counted within the cell.
    const std::vector<Side> sides = sides_of(plan_.basis);
    std::vector<ElementSide> in_face;
    for (Index element = 0; element < size_of(in_cell_); ++element) {
      const auto is_in_face = [&](int corner) {
        return in_cell_[element][corner][axis] == end * plan_.basis.steps[0];
      };
      for (int side = 0; side < size_of(sides); ++side) {
        if (std::ranges::all_of(sides[side].corners, is_in_face))
          in_face.push_back({element, side});
      }
    }

    std::vector<Index> nodes;
    std::vector<ElementSide> faces;
    nodes_.for_each_on_border(axis, end, [&](const Place&, Index node) { nodes.push_back(node); });
    cells_.for_each_on_border(axis, end, [&](const Place&, Index cell) {
      for (const ElementSide face : in_face)
        faces.push_back({cell * size_of(in_cell_) + face.element, face.side});
    });
    if (nodes.empty()) return;
    mesh_.node_groups[border_name(axis, end)] = std::move(nodes);
    mesh_.face_groups[border_name(axis, end)] = std::move(faces);
  }

  const RegularMesh& plan_;
  CellLattice lattice_;
  Numbering nodes_;
  Numbering cells_;
  std::vector<std::vector<LocalPlace>> in_cell_ = cell_elements(plan_.basis);
  Mesh mesh_;
};

// In a real, since the product can pass any integer. A place within a cell recurs in every cell,
// and once more along each direction in which it lies on the cell's border.
double nodes_without_holes(const RegularMesh& plan) {
  const Basis& basis = plan.basis;
  double nodes = 0;
  for_each_place({basis.steps[0], std::max(basis.steps[1], 1), std::max(basis.steps[2], 1)},
                 [&](const Place& place) {
                   double copies = basis.skips(place) ? 0 : 1;
                   for (int axis = 0; axis < basis.dimension; ++axis)
                     copies *= plan.cells[axis] + (place[axis] == 0 ? 1.0 : 0.0);
                   nodes += copies;
                 });
  return nodes;
}

}  // namespace

CellLattice::CellLattice(const RegularMesh& plan) : degree(plan.basis.steps[0]), plan_(plan) {
  for (int axis = 0; axis < plan.basis.dimension; ++axis) {
    cells[axis] = plan.cells[axis];
    places[axis] = degree * plan.cells[axis] + 1;
  }
}

bool CellLattice::has_cell(Index column, Index row) const {
  return column >= 0 && column < cells[0] && row >= 0 && row < cells[1] &&
         std::ranges::none_of(plan_.holes, [&](const Hole& hole) {
           return column >= hole.first_column && column <= hole.last_column &&
                  row >= hole.first_row && row <= hole.last_row;
         });
}

bool CellLattice::has_node(const Place& place) const {
  if (is_full()) return true;
  if (plan_.basis.skips({place[0] % degree, place[1] % degree, place[2] % degree})) return false;
  const auto before = [&](Index step) { return (step + degree - 1) / degree - 1; };
  const Index column = place[0] / degree;
  const Index row = place[1] / degree;
  return has_cell(column, row) || has_cell(before(place[0]), row) ||
         has_cell(column, before(place[1])) || has_cell(before(place[0]), before(place[1]));
}

MeshCounts count(const RegularMesh& plan) {
  const auto per_cell = static_cast<Offset>(cell_elements(plan.basis).size());
  const double nodes = nodes_without_holes(plan);
  auto elements = static_cast<double>(per_cell);
  for (int axis = 0; axis < plan.basis.dimension; ++axis) elements *= plan.cells[axis];
  if (plan.holes.empty() || nodes > std::numeric_limits<Index>::max()) {
    return {static_cast<Offset>(std::min(nodes, 1e18)),
            static_cast<Offset>(std::min(elements, 1e18))};
  }

  const CellLattice lattice(plan);
  const Index period = lattice.period();
  MeshCounts counts{};
  const std::vector<Index> columns = band_starts(plan, 0);
  const std::vector<Index> rows = band_starts(plan, 1);
  for_each_place({size_of(columns) - 1, size_of(rows) - 1, 1}, [&](const Place& band) {
    const Index column = columns[band[0]];
    const Index row = rows[band[1]];
    const Offset alike = Offset{columns[band[0] + 1] - column} * (rows[band[1] + 1] - row);
    if (lattice.has_cell(column, row)) counts.elements += alike * per_cell * lattice.cells[2];
    for_each_place({lattice.degree, lattice.degree, period}, [&](const Place& local) {
      if (lattice.has_node(
              {lattice.degree * column + local[0], lattice.degree * row + local[1], local[2]}))
        counts.nodes += alike * ((lattice.places[2] - 1 - local[2]) / period + 1);
    });
  });
  return counts;
}

Mesh generate(const RegularMesh& plan) {
  const MeshCounts counts = count(plan);
  const double layer = std::pow(plan.basis.steps[0], 2) * plan.cells[0] * plan.cells[1];
  require_memory(8 * layer +
                 (plan.basis.has_slopes() ? 200.0 : 40.0) * static_cast<double>(counts.nodes) +
                 4.0 * (4 + plan.basis.node_count()) * static_cast<double>(counts.elements));
  return Generator(plan).run();
}

}  // namespace femish
