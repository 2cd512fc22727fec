#include "mesh/generators/lattice_mesher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/distance.hpp"
#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish {

MeshCounts counts_from(double nodes, double elements) {
  return {static_cast<Offset>(std::min(nodes, 1e18)),
          static_cast<Offset>(std::min(elements, 1e18))};
}

const Basis& basis_numbered(const Mesh& mesh, Index number, int least_dimension,
                            int most_dimension) {
  if (number < 1 || number > size_of(mesh.bases)) {
    throw Error(fmt::format("Basis {} is not defined", number))
        .to_fix(fmt::format("choose from 1 to {}", mesh.bases.size()));
  }
  const Basis& basis = mesh.bases[number - 1];
  if (!basis.has_nodes())
    throw Error(fmt::format("Basis {} has no nodes", number)).to_fix("choose one that has");
  if (basis.dimension < least_dimension || basis.dimension > most_dimension) {
    throw Error(
        fmt::format("Basis {} is {}-D, which does not suit this mesh", number, basis.dimension))
        .to_fix(fmt::format("choose one that is {}-D", most_dimension));
  }
  return basis;
}

LatticeMesher::LatticeMesher(const Mesh& setting, std::vector<CoordinateSystem> regions,
                             const std::vector<Index>& bases, MeshCounts counts)
    : scaling_(setting.bases[bases.front()].scaling), layouts_(setting.bases.size()) {
  mesh_.regions = std::move(regions);
  mesh_.bases = setting.bases;
  std::size_t most_parameters = 0;
  for (const Index basis : bases) {
    layouts_[basis] = {local_places(mesh_.bases[basis]), parameters_of(mesh_.bases[basis])};
    for (const BasisParameter& parameter : layouts_[basis].parameters)
      slot_count_ = std::max(slot_count_, parameter.slot + 1);
    most_parameters = std::max(most_parameters, layouts_[basis].parameters.size());
  }
  require_memory(40.0 * slot_count_ * static_cast<double>(counts.nodes) +
                 20.0 * static_cast<double>(most_parameters) *
                     static_cast<double>(counts.elements));

  Nodes& nodes = mesh_.nodes;
  nodes.coordinate_count = setting.nodes.coordinate_count;
  for (Index node = 0; node < counts.nodes; ++node) nodes.add_number(node + 1);
  if (mesh_.regions.size() > 1) nodes.regions.resize(counts.nodes);
  held_.assign(counts.nodes * slot_count_, unset);
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    nodes.coordinates[axis].slot_count = slot_count_;
    nodes.coordinates[axis].slots.resize(held_.size());
  }
}

void LatticeMesher::add_cell(const LatticeImage& image, const LatticePlace& cell, Index basis,
                             int region) {
  check_interrupt();
  const std::array<int, 3>& steps = mesh_.bases[basis].steps;
  Elements& elements = mesh_.elements;
  for (const BasisParameter& parameter : layouts_[basis].parameters) {
    LatticePlace place{};
    Xi position{};
    for (int i = 0; i < mesh_.bases[basis].dimension; ++i) {
      place[i] = cell[i] * steps[i] + layouts_[basis].places[parameter.node][i];
      position[i] = 1.0 * place[i] / steps[i];
    }
    const Index node = image.node_at(place);
    set_slot(image, position, node, parameter);
    if (parameter.slot == 0) elements.nodes.items.push_back(node);
    if (!mesh_.nodes.regions.empty())
      mesh_.nodes.regions[node] |= static_cast<RegionSet>(1U << region);
  }
  elements.nodes.starts.push_back(std::ssize(elements.nodes.items));
  elements.bases.push_back(basis);
  elements.numbers.push_back(elements.size() + 1);
  if (mesh_.regions.size() > 1) elements.regions.push_back(region);
}

// One cell's extent along a direction, in the measure that the scale factors use.
double LatticeMesher::cell_length(const LatticeImage& image, const Xi& position,
                                  int direction) const {
  if (scaling_ == Scaling::unit) return 1;
  const CoordinateSystem& system = mesh_.regions.front();
  const Coordinates change = image.map(position, 1U << direction);
  if (scaling_ != Scaling::angle || system.is_cartesian()) {
    return length(system.to_cartesian(image.map(position, 0), change));
  }
  if (direction == 0) return std::abs(change[system.theta_axis()]);
  if (direction == 2 || mesh_.nodes.coordinate_count == 2) return change[0];
  return change[system.kind == CoordinateSystem::Kind::prolate ? 1 : 2];
}

void LatticeMesher::set_slot(const LatticeImage& image, const Xi& position, Index node,
                             const BasisParameter& parameter) {
  std::uint8_t& held = held_[Offset{node} * slot_count_ + parameter.slot];
  if (held == parameter.derivative) return;
  if (held != unset) {
    throw Error("The basis gives a node's derivatives other meanings in neighbouring elements")
        .to_fix("use cubic Hermite in place of quadratic Hermite");
  }
  held = static_cast<std::uint8_t>(parameter.derivative);

  double factor = 1;
  for (int direction = 0; direction < 3; ++direction) {
    if ((parameter.derivative >> direction & 1) == 0) continue;
    const double length = cell_length(image, position, direction);
    if (length != 0) factor *= length;
  }
  const Coordinates values = image.map(position, parameter.derivative);
  for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis)
    mesh_.nodes.coordinates[axis].at(node)[parameter.slot] = values[axis] / factor + 0.0;
}

// Factors that a file would otherwise give start as arc lengths.
Mesh LatticeMesher::finish() && {
  std::vector<Basis> bases = mesh_.bases;
  for (Basis& basis : mesh_.bases) {
    if (basis.scaling == Scaling::by_element || basis.scaling == Scaling::by_line)
      basis.scaling = Scaling::arc_length;
  }
  update_scale_factors(mesh_);
  mesh_.bases = std::move(bases);
  return std::move(mesh_);
}

}  // namespace femish
