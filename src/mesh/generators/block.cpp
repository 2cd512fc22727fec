#include "mesh/generators/block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/error.hpp"

namespace femish {
namespace {

// The fraction of the edge that lies before a position, which is measured in elements.
double fraction_at(const Division& division, double position) {
  const auto before = static_cast<Index>(position);
  const double start = division.end_of(before);
  if (position == before) return start;
  return start + (position - before) * (division.end_of(before + 1) - start);
}

// Its rate of change at the end of an element. The harmonic mean of the widths on either side is
// less than twice the smaller, so a cubic with these slopes never turns back.
double slope_at(const Division& division, double position) {
  const auto width = [&](double element) {
    const auto inside = static_cast<Index>(std::clamp(element, 0.0, division.element_count() - 1));
    return division.end_of(inside + 1) - division.end_of(inside);
  };
  return 2 / (1 / width(position - 1) + 1 / width(position));
}

// Interpolates, or differentiates, along one direction after another.
Coordinates block_map(const Block& block, int dimension, const Xi& position, unsigned derivative) {
  std::array<Coordinates, 8> points = block.corners;
  for (int direction = dimension - 1; direction >= 0; --direction) {
    const Division& division = block.divisions[direction];
    const bool is_slope = (derivative >> direction & 1) != 0;
    const double weight = (is_slope ? slope_at : fraction_at)(division, position[direction]);
    for (int near = 0; near < 1 << direction; ++near) {
      const Coordinates along = weight * (points[near + (1 << direction)] - points[near]);
      points[near] = is_slope ? along : points[near] + along;
    }
  }
  return points[0];
}

// An element whose theta did not advance along xi1 would be taken to go right round the axis.
void check_theta(const Block& block, int dimension, const CoordinateSystem& system) {
  for (int corner = 0; corner < 1 << dimension; corner += 2) {
    const double sweep = system.theta_sense() *
                         (block.corners[corner + 1] - block.corners[corner])[system.theta_axis()];
    if (sweep > 0 && sweep <= 2 * std::numbers::pi + 1e-3) continue;
    throw Error(fmt::format("Theta must {} from corner {} to corner {}, by at most one turn",
                            system.theta_sense() > 0 ? "increase" : "decrease", corner + 1,
                            corner + 2))
        .to_fix("give angles in radians, and let the first direction go round the axis");
  }
}

}  // namespace

double Division::end_of(Index elements) const {
  if (elements == 0 || elements == element_count()) return elements == 0 ? 0 : 1;
  if (!positions.empty()) return positions[elements - 1];
  const auto length = [&](double count) {
    const double fine = std::clamp<double>(count - counts[0], 0, counts[1]);
    return fine + ratio * (count - fine);
  };
  return length(elements) / length(element_count());
}

const Basis& tensor_basis_numbered(const Mesh& mesh, Index number, int least_dimension,
                                   int most_dimension) {
  const Basis& basis = basis_numbered(mesh, number, least_dimension, most_dimension);
  if (basis.is_tensor_product()) return basis;
  throw Error(fmt::format("Basis {} is not a tensor product, as this mesh needs", number))
      .to_fix("choose a Lagrange or Hermite tensor product");
}

Mesh generate(const Block& block, const Mesh& setting, int region, const Foresee& foresee) {
  const int coordinate_count = setting.nodes.coordinate_count;
  const Basis& basis = tensor_basis_numbered(setting, block.basis_number, 1, coordinate_count);
  const CoordinateSystem& system = setting.regions[region];
  if (system.theta_axis() >= 0 && system.theta_axis() < coordinate_count)
    check_theta(block, basis.dimension, system);

  double node_count = 1;
  double element_count = 1;
  for (int i = 0; i < basis.dimension; ++i) {
    node_count *= basis.steps[i] * block.divisions[i].element_count() + 1;
    element_count *= block.divisions[i].element_count();
  }
  const MeshCounts counts = counts_from(node_count, element_count);
  foresee(counts);

  LatticePlace cells{1, 1, 1};
  for (int i = 0; i < basis.dimension; ++i)
    cells[i] = static_cast<Index>(block.divisions[i].element_count());
  const Index row = basis.steps[0] * cells[0] + 1;
  const Index rows = basis.steps[1] * cells[1] + 1;
  const auto node_at = [&](const LatticePlace& at) { return at[0] + row * (at[1] + rows * at[2]); };
  const auto map = [&](const Xi& position, unsigned derivative) {
    return block_map(block, basis.dimension, position, derivative);
  };
  const LatticeImage image{node_at, map};

  const Index chosen = block.basis_number - 1;
  LatticeMesher mesher(setting, {system}, {chosen}, counts);
  for (Index k = 0; k < cells[2]; ++k) {
    for (Index j = 0; j < cells[1]; ++j) {
      for (Index i = 0; i < cells[0]; ++i) mesher.add_cell(image, {i, j, k}, chosen);
    }
  }
  return std::move(mesher).finish();
}

}  // namespace femish
