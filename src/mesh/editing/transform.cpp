#include "mesh/editing/transform.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "mesh/editing/nodal_derivatives.hpp"
#include "mesh/editing/version_alignment.hpp"

namespace femish {
namespace {

// One version of a node. Slot m is differentiated along the directions whose bits are set in m.
using NodeJet = std::array<Point, 8>;

NodeJet jet_of(const Nodes& nodes, Index node, int version) {
  NodeJet jet{};
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    const NodalVariable& coordinate = nodes.coordinates[axis];
    const int held = std::min(version, coordinate.version_count(node) - 1);
    for (int slot = 0; slot < std::min(coordinate.slot_count, 8); ++slot)
      jet[slot][axis] = coordinate.slot(node, held, slot);
  }
  return jet;
}

// The central difference of f(x(s)) along the directions of `slot`, where x(s) is the multilinear
// function that has the jet at s = 0. It is 0 if it is all rounding error.
double central_difference(const Expression& formula, const NodeJet& jet, unsigned slot,
                          const Xi& steps) {
  double sum = 0;
  double size = 0;
  for (unsigned backward = 0; backward <= slot; ++backward) {
    if ((backward & ~slot) != 0) continue;
    const auto sign = [&](unsigned part) {
      return std::popcount(part & backward) % 2 == 0 ? 1 : -1;
    };
    Point offset{};
    for (unsigned part = 1; part <= slot; ++part) {
      if ((part & ~slot) == 0) offset = offset + sign(part) * product(steps, part) * jet[part];
    }
    const double value = formula(jet[0] + offset);
    sum += sign(slot) * value;
    size += std::abs(value);
  }
  const bool is_noise = std::abs(sum) <= std::numeric_limits<double>::epsilon() * size;
  return is_noise ? 0 : sum / product(2 * steps, slot);
}

// Richardson's extrapolation of three differences is of sixth order. The steps are parts of an
// element, so the error stays far below that of cubic interpolation on any mesh.
double chain_rule(const Expression& formula, const NodeJet& jet, unsigned slot, const Xi& reach) {
  const auto difference = [&](double part) {
    return central_difference(formula, jet, slot, part * reach);
  };
  try {
    return (difference(1.0 / 16) - 20 * difference(1.0 / 32) + 64 * difference(1.0 / 64)) / 45;
  } catch (Error& error) {
    error.add_cause("To carry derivatives, it must be smooth a little way round every node.");
    throw;
  }
}

// By node and direction, how far s runs in its smallest element: the least scale factor.
std::vector<Xi> reaches(const Mesh& mesh) {
  std::vector<Xi> reach(mesh.nodes.size());
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    for_each_derivative(mesh, Variable::coordinate(axis), [&](const DerivativeUse& use) {
      if (!std::has_single_bit(static_cast<unsigned>(use.slot)) || use.factor == 0) return;
      double& least = reach[use.node][std::countr_zero(static_cast<unsigned>(use.slot))];
      least = least == 0 ? std::abs(use.factor) : std::min(least, std::abs(use.factor));
    });
  }
  for (Xi& lengths : reach) std::replace(lengths.begin(), lengths.end(), 0.0, 1.0);
  return reach;
}

// The first element whose coordinates' slots mean different things, or no_index.
Index element_with_unlike_bases(const Mesh& mesh) {
  if (mesh.bases.size() == 1) return no_index;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const Basis& first = mesh.basis_of(element);
    for (int axis = 1; axis < mesh.nodes.coordinate_count; ++axis) {
      const Basis& other = mesh.bases[mesh.elements.basis_for(Variable::coordinate(axis), element)];
      if ((first.has_slopes() || other.has_slopes()) &&
          (!first.interpolates_like(other) || first.scaling != other.scaling)) {
        return element;
      }
    }
  }
  return no_index;
}

// Before there are elements, the bases that are defined show what the derivatives are.
bool has_arc_length_derivatives(const Mesh& mesh) {
  std::vector<bool> is_geometric(mesh.bases.size(), mesh.elements.size() == 0);
  for (const Index basis : mesh.elements.bases) is_geometric[basis] = true;
  bool has_some = false;
  for (std::size_t basis = 0; basis < mesh.bases.size(); ++basis) {
    if (!is_geometric[basis] || !mesh.bases[basis].has_slopes()) continue;
    if (mesh.bases[basis].scaling < Scaling::arc_length) return false;
    has_some = true;
  }
  return has_some && element_with_unlike_bases(mesh) == no_index &&
         std::ranges::all_of(mesh.regions, &CoordinateSystem::is_cartesian);
}

int most_slots(const Nodes& nodes) {
  return std::ranges::max_element(nodes.coordinates, {}, &NodalVariable::slot_count)->slot_count;
}

void prepare_to_mix(Mesh& mesh, std::span<const Index> nodes) {
  if (const Index element = element_with_unlike_bases(mesh); element != no_index) {
    throw Error("This change mixes coordinates that have different bases")
        .at(fmt::format("element {}", mesh.elements.numbers[element]))
        .to_fix("change each coordinate by itself alone, or give them all one basis");
  }
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis)
    widen(mesh.nodes.coordinates[axis], most_slots(mesh.nodes));
  align_versions(mesh, nodes);
}

template <class Image>
void move_node(const Nodes& old, Index node, const Image& image, Nodes& moved) {
  int version_count = 0;
  for (int axis = 0; axis < old.coordinate_count; ++axis)
    version_count = std::max(version_count, old.coordinates[axis].version_count(node));
  for (int version = 0; version < version_count; ++version) {
    const NodeJet jet = image(node, jet_of(old, node, version));
    for (int axis = 0; axis < old.coordinate_count; ++axis) {
      NodalVariable& coordinate = moved.coordinates[axis];
      if (version >= coordinate.version_count(node)) continue;
      for (int slot = 0; slot < std::min(coordinate.slot_count, 8); ++slot) {
        if (!std::isfinite(jet[slot][axis]))
          throw Error(fmt::format("Node {} would not be finite", old.numbers[node]));
        coordinate.at(node)[version * coordinate.slot_count + slot] = jet[slot][axis];
      }
    }
  }
}

// `image(node, jet)` gives the new jet. Each thread works with its own copy.
template <class Image>
void carry(Mesh& mesh, std::span<const Index> nodes, bool mixes, Stretching stretching,
           const Image& image) {
  const bool keeps_lengths =
      stretching == Stretching::scale_factors && has_arc_length_derivatives(mesh);
  if (mixes || keeps_lengths) prepare_to_mix(mesh, nodes);
  const Nodes old = mesh.nodes;
  for_each_range(size_of(nodes), 2048, [&](Index begin, Index end) {
    const Image own_image = image;  // NOLINT(performance-unnecessary-copy-initialization)
    for (const Index node : nodes.subspan(begin, end - begin)) {
      check_interrupt();
      move_node(old, node, own_image, mesh.nodes);
    }
  });
  if (keeps_lengths) move_stretch_to_factors(mesh, nodes, old);
}

}  // namespace

// Rodrigues' formula. Quarter turns are exact.
AffineMap AffineMap::rotation(double degrees, const Point& centre, const Point& axis) {
  const double angle = std::remainder(degrees, 360) * std::numbers::pi / 180;
  const auto tidy = [&](double value) {
    return std::fmod(degrees, 90) == 0 ? std::round(value) : value;
  };
  const double cosine = tidy(std::cos(angle));
  const double sine = tidy(std::sin(angle));
  const Point unit = 1 / std::hypot(axis[0], axis[1], axis[2]) * axis;
  AffineMap map;
  for (Point& row : map.rows)
    row = cosine * row - sine * cross(unit, row) + (1 - cosine) * dot(unit, row) * unit;
  map.shift = centre - map.times(centre);
  return map;
}

void transform_nodes(Mesh& mesh, std::span<const Index> nodes, const AffineMap& map,
                     Stretching stretching) {
  bool mixes = false;
  for (int row = 0; row < mesh.nodes.coordinate_count; ++row) {
    for (int column = 0; column < mesh.nodes.coordinate_count; ++column)
      mixes = mixes || (row != column && map.rows[row][column] != 0);
  }
  carry(mesh, nodes, mixes, stretching, [&](Index /*node*/, NodeJet jet) {
    for (Point& slot : jet) slot = map.times(slot);
    jet[0] = jet[0] + map.shift;
    return jet;
  });
}

void transform_nodes(Mesh& mesh, std::span<const Index> nodes,
                     const std::vector<Expression>& formulas) {
  if (std::ranges::any_of(mesh.bases,
                          [](const Basis& basis) { return !basis.derivative_order.empty(); })) {
    throw Error("A map cannot carry derivatives that a basis holds in an order of its own")
        .to_fix("use the default derivative order indices in the .ipbase");
  }
  bool mixes = false;
  for (int axis = 0; axis < size_of(formulas); ++axis) {
    for (int other = 0; other < size_of(formulas); ++other)
      mixes = mixes || (other != axis && formulas[axis].uses(std::string(1, "xyz"[other])));
  }

  // A map bends a mesh, so the derivatives that its nodes leave out may not stay 0.
  for (int axis = 0; axis < size_of(formulas); ++axis) {
    const Variable variable = Variable::coordinate(axis);
    widen(mesh.nodes[variable], slots_in_use(mesh, variable));
  }
  const int slot_count = std::min(most_slots(mesh.nodes), 8);
  const std::vector<Xi> reach = slot_count > 1 ? reaches(mesh) : std::vector<Xi>();
  carry(mesh, nodes, mixes, Stretching::scale_factors,
        [&, formulas](Index node, const NodeJet& jet) {
          NodeJet image{};
          for (int axis = 0; axis < size_of(formulas); ++axis) {
            image[0][axis] = formulas[axis](jet[0]);
            for (int slot = 1; slot < slot_count; ++slot)
              image[slot][axis] = chain_rule(formulas[axis], jet, slot, reach[node]);
          }
          return image;
        });
}

}  // namespace femish
