#include "mesh/editing/nodal_derivatives.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/distance.hpp"
#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish {
namespace {

// Where a slot lies among all the variable's.
std::size_t place_of(const NodalVariable& variable, Index node, int version, int slot) {
  return variable.at(node).data() - variable.slots.data() + Offset{version} * variable.slot_count +
         slot;
}

double length_of(const Mesh& mesh, Index node, const Coordinates& change) {
  return length(mesh.system_at(node).to_cartesian(mesh.nodes.coordinates_of(node), change));
}

// Of one version's first derivatives.
Xi lengths_of(const Mesh& mesh, const Nodes& nodes, Index node, int version) {
  Xi lengths{};
  for (int direction = 0; direction < 3; ++direction) {
    Coordinates change{};
    for (int axis = 0; axis < nodes.coordinate_count; ++axis)
      change[axis] = nodes.coordinates[axis].slot(node, version, 1 << direction);
    lengths[direction] = length_of(mesh, node, change);
  }
  return lengths;
}

void divide_derivatives(Nodes& nodes, Index node, int version, const Xi& divisors) {
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    NodalVariable& coordinate = nodes.coordinates[axis];
    for (int slot = 1; slot < coordinate.slot_count; ++slot)
      coordinate.slots[place_of(coordinate, node, version, slot)] /= product(divisors, slot);
  }
}

// Rescales the variable's derivatives so that, in the mean over the elements that use each, it is
// the same with respect to xi as it was with the old factors.
void keep_xi_derivatives(Mesh& mesh, Variable variable,
                         const std::vector<Lists<double>>& old_factors) {
  NodalVariable& nodal = mesh.nodes[variable];
  std::vector<double> ratios(nodal.slots.size());
  std::vector<Index> counts(nodal.slots.size());
  for_each_derivative(mesh, variable, [&](const DerivativeUse& use) {
    if (use.slot >= nodal.slot_count || use.version >= nodal.version_count(use.node) ||
        use.factor == 0) {
      return;
    }
    const bool had_factors =
        use.basis < size_of(old_factors) && !old_factors[use.basis][use.element].empty();
    const std::size_t place = place_of(nodal, use.node, use.version, use.slot);
    ratios[place] +=
        (had_factors ? old_factors[use.basis][use.element][use.parameter] : 1) / use.factor;
    ++counts[place];
  });
  for (std::size_t place = 0; place < counts.size(); ++place) {
    if (counts[place] > 0) nodal.slots[place] *= ratios[place] / counts[place];
  }
}

// The slot of the first derivative along a direction, or 0 if the basis has none.
int slot_along(const Basis& basis, int direction) {
  for (const BasisParameter& parameter : parameters_of(basis)) {
    if (parameter.derivative == 1U << direction) return parameter.slot;
  }
  return 0;
}

// By coordinate; 0 for one that no element interpolates with such a derivative.
std::array<int, 3> slots_along(const Mesh& mesh, int direction) {
  std::vector<int> of_basis;
  for (const Basis& basis : mesh.bases) of_basis.push_back(slot_along(basis, direction));
  std::array<int, 3> slots{};
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      slots[axis] = std::max(
          slots[axis], of_basis[mesh.elements.basis_for(Variable::coordinate(axis), element)]);
    }
  }
  return slots;
}

// The chords of the lines along one direction, summed at their ends: by coordinate and version, or
// by node alone if its versions are to be alike.
class ChordSums {
 public:
  struct Sum {
    Coordinates change{};
    int count = 0;
  };

  ChordSums(const Mesh& mesh, DerivativeEstimate estimate)
      : mesh_(mesh), is_by_version_(estimate.is_by_version) {
    for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
      const NodalVariable& coordinate = mesh.nodes.coordinates[axis];
      sums_[axis].resize(coordinate.slots.size() / coordinate.slot_count);
    }
    const Lines lines(mesh);
    LineShapes shape_of(mesh, lines);
    for (Index line = 0; line < lines.size(); ++line) {
      check_interrupt();
      const Edge& edge = lines.edge_of(line);
      if (edge.direction == estimate.direction)
        add(lines[line].element, edge, shape_of(line).change());
    }
  }

  Sum& at(int axis, Index node, int version) {
    const NodalVariable& coordinate = mesh_.nodes.coordinates[axis];
    return sums_[axis][place_of(coordinate, node, is_by_version_ ? version : 0, 0) /
                       coordinate.slot_count];
  }

 private:
  void add(Index element, const Edge& edge, const Coordinates& change) {
    const std::span<const Index> nodes = mesh_.elements.nodes[element];
    for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis) {
      const std::span<const Index> versions = mesh_.elements.coordinates[axis].versions[element];
      for (const int local : {edge.nodes.front(), edge.nodes.back()}) {
        Sum& sum = at(axis, nodes[local], versions.size() == nodes.size() ? versions[local] : 0);
        sum = {sum.change + change, sum.count + 1};
      }
    }
  }

  const Mesh& mesh_;
  bool is_by_version_;
  std::array<std::vector<Sum>, 3> sums_;
};

}  // namespace

void for_each_derivative(const Mesh& mesh, Variable variable,
                         const std::function<void(const DerivativeUse&)>& visit) {
  const ElementValues values(mesh);
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    check_interrupt();
    const Index basis = mesh.elements.basis_for(variable, element);
    if (basis == no_index || !mesh.bases[basis].has_slopes()) continue;
    const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
    const std::span<const Index> versions = mesh.elements[variable].versions[element];
    const std::span<const double> factors = mesh.elements.scale_factors_for(basis, element);
    for (int i = 0; i < size_of(values.parameters(basis)); ++i) {
      const auto [local, slot, derivative] = values.parameters(basis)[i];
      if (derivative == 0) continue;
      visit({element, basis, i, nodes[local], versions.empty() ? 0 : versions[local], slot,
             factors.empty() ? 1 : factors[i]});
    }
  }
}

int slots_in_use(const Mesh& mesh, Variable variable) {
  std::vector<bool> is_used(mesh.bases.size());
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const Index basis = mesh.elements.basis_for(variable, element);
    if (basis != no_index) is_used[basis] = true;
  }
  int count = mesh.nodes[variable].slot_count;
  for (std::size_t basis = 0; basis < mesh.bases.size(); ++basis) {
    if (!is_used[basis]) continue;
    for (const BasisParameter& parameter : parameters_of(mesh.bases[basis]))
      count = std::max(count, parameter.slot + 1);
  }
  return count;
}

void widen(NodalVariable& variable, int slot_count) {
  if (slot_count <= variable.slot_count) return;
  NodalVariable wider{slot_count};
  for (Index node = 0; node < variable.node_count(); ++node) wider.add_node(variable, node);
  variable = std::move(wider);
}

void move_stretch_to_factors(Mesh& mesh, std::span<const Index> nodes, const Nodes& old) {
  const NodalVariable& first = mesh.nodes.coordinates[0];
  std::vector<Xi> stretches(first.slots.size() / first.slot_count, {1, 1, 1});
  const auto stretch_at = [&](Index node, int version) -> Xi& {
    return stretches[place_of(first, node, version, 0) / first.slot_count];
  };
  for (const Index node : nodes) {
    for (int version = 0; version < first.version_count(node); ++version) {
      const Xi before = lengths_of(mesh, old, node, version);
      const Xi after = lengths_of(mesh, mesh.nodes, node, version);
      Xi& stretch = stretch_at(node, version);
      for (int i = 0; i < 3; ++i)
        stretch[i] = before[i] > 0 && after[i] > 0 ? after[i] / before[i] : 1;
      divide_derivatives(mesh.nodes, node, version, stretch);
    }
  }

  const std::vector<Lists<double>> old_factors = mesh.elements.scale_factors;
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    for_each_derivative(mesh, Variable::coordinate(axis), [&](const DerivativeUse& use) {
      if (mesh.elements.scale_factors_for(use.basis, use.element).empty()) return;
      mesh.elements.scale_factors[use.basis].writable(use.element)[use.parameter] =
          old_factors[use.basis][use.element][use.parameter] *
          product(stretch_at(use.node, use.version), use.slot);
    });
  }
  for (const Variable variable : mesh.nodes.variables()) {
    if (variable.kind != Variable::Kind::coordinate)
      keep_xi_derivatives(mesh, variable, old_factors);
  }
}

Index normalise_derivatives(Mesh& mesh, std::span<const Index> nodes) {
  const std::span coordinates =
      std::span(mesh.nodes.coordinates).first(mesh.nodes.coordinate_count);
  Index passed_over = 0;
  for (const Index node : nodes) {
    const int version_count = coordinates[0].version_count(node);
    if (std::ranges::any_of(coordinates, [&](const NodalVariable& other) {
          return other.slot_count != coordinates[0].slot_count ||
                 other.version_count(node) != version_count;
        })) {
      ++passed_over;
      continue;
    }
    for (int version = 0; version < version_count; ++version) {
      Xi lengths = lengths_of(mesh, mesh.nodes, node, version);
      std::replace(lengths.begin(), lengths.end(), 0.0, 1.0);
      divide_derivatives(mesh.nodes, node, version, lengths);
    }
  }
  const std::vector<Lists<double>> old_factors = mesh.elements.scale_factors;
  update_scale_factors(mesh);
  for (int angle = 0; angle < size_of(mesh.nodes.fibres); ++angle)
    keep_xi_derivatives(mesh, {Variable::Kind::fibre, angle}, old_factors);
  return passed_over;
}

void change_to_unit_factors(Mesh& mesh) {
  std::vector<Lists<double>> old_factors;
  old_factors.swap(mesh.elements.scale_factors);
  for (const Variable variable : mesh.nodes.variables())
    keep_xi_derivatives(mesh, variable, old_factors);
  for (Basis& basis : mesh.bases) basis.scaling = Scaling::unit;
}

void estimate_derivatives(Mesh& mesh, std::span<const Index> nodes, DerivativeEstimate estimate) {
  const std::array<int, 3> slots = slots_along(mesh, estimate.direction);
  if (slots == std::array<int, 3>{}) {
    throw Error(fmt::format("No coordinate is Hermite along xi{}", estimate.direction + 1))
        .to_fix("see the directions that have derivatives with: fem list bases");
  }

  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis)
    widen(mesh.nodes.coordinates[axis], slots_in_use(mesh, Variable::coordinate(axis)));

  ChordSums chords(mesh, estimate);
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    NodalVariable& coordinate = mesh.nodes.coordinates[axis];
    for (const Index node : nodes) {
      for (int version = 0; slots[axis] > 0 && version < coordinate.version_count(node);
           ++version) {
        const auto [sum, count] = chords.at(axis, node, version);
        if (count == 0) continue;
        const double divisor = estimate.is_by_xi ? count : length_of(mesh, node, sum);
        coordinate.slots[place_of(coordinate, node, version, slots[axis])] =
            divisor == 0 ? 0 : sum[axis] / divisor;
      }
    }
  }
}

bool has_derivatives(const Mesh& mesh, std::span<const Index> nodes, int direction) {
  const std::array<int, 3> slots = slots_along(mesh, direction);
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    const NodalVariable& coordinate = mesh.nodes.coordinates[axis];
    for (const Index node : nodes) {
      for (int version = 0; slots[axis] > 0 && version < coordinate.version_count(node);
           ++version) {
        if (coordinate.slot(node, version, slots[axis]) != 0) return true;
      }
    }
  }
  return false;
}

}  // namespace femish
