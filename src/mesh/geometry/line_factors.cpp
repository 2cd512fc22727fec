#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish {
namespace {

// The square root of the rounding unit, as cm has it.
constexpr double loose_tolerance = 1.05e-8;

// Solves s = L(s, s) by Newton's method, from the length of the chord.
double arc_length(const LineShape& shape, double tolerance) {
  const double chord = shape.chord_length();
  double s = chord;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const double length = shape.length({s, s});
    const double nudge = 1e-7 * std::max(std::abs(s), length);
    if (nudge == 0) break;
    const double slope = (shape.length({s + nudge, s + nudge}) - length) / nudge;
    const double step = (length - s) / (1 - slope);
    if (!(std::abs(step) <= 1e6 * std::max(1.0, chord))) break;
    s += step;
    if (std::abs(step) <= tolerance * std::abs(s)) break;
  }
  return s;
}

double angle_change(const Mesh& mesh, const LineShape& shape, int direction) {
  const CoordinateSystem& system = mesh.regions.front();
  const bool is_prolate = system.kind == CoordinateSystem::Kind::prolate;
  if (!is_prolate && system.kind != CoordinateSystem::Kind::cylindrical) {
    throw Error("Scale factors from angle change need cylindrical or prolate coordinates")
        .to_fix("choose another scale factor option in the .ipbase");
  }
  if (shape.is_linear()) return shape.chord_length();
  if (direction == 0) return std::abs(shape.change()[system.theta_axis()]);
  if (!is_prolate)
    return shape.change()[direction == 1 && mesh.nodes.coordinate_count == 3 ? 2 : 0];
  const double change = shape.change()[direction == 1 ? 1 : 0];
  return direction == 1 && change < 0 ? change + 2 * std::numbers::pi : change;
}

Scaling scaling_of(const Mesh& mesh, Index element) {
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    const Basis& basis = mesh.bases[mesh.elements.basis_for(Variable::coordinate(axis), element)];
    if (basis.has_slopes() && basis.scaling != Scaling::unit) return basis.scaling;
  }
  return Scaling::unit;
}

// At each end of each line, the lowest other line that continues it: along the same xi direction,
// through the same version of the node, and not merely back again.
std::vector<std::array<Index, 2>> continuations(const Mesh& mesh, const Lines& lines) {
  IndexLists ends;
  for (Index line = 0; line < lines.size(); ++line)
    ends.push_back(std::array{lines[line].start, lines[line].end});
  const IndexLists lines_at = inverted(ends, mesh.nodes.size());
  const auto version = [&](Index line, int end) {
    const std::span<const Index> versions =
        mesh.elements.coordinates[0].versions[lines[line].element];
    const std::vector<int>& locals = lines.edge_of(line).nodes;
    return versions.empty() ? 0 : versions[end == 0 ? locals.front() : locals.back()];
  };

  std::vector<std::array<Index, 2>> next(lines.size(), {no_index, no_index});
  for (Index line = 0; line < lines.size(); ++line) {
    for (const int end : {0, 1}) {
      for (const Index other : lines_at[ends[line][end]]) {
        if (other != line && ends[other][1 - end] == ends[line][end] &&
            ends[other][end] != ends[line][1 - end] &&
            lines.edge_of(other).direction == lines.edge_of(line).direction &&
            version(other, 1 - end) == version(line, end)) {
          next[line][end] = other;
          break;
        }
      }
    }
  }
  return next;
}

// Each factor is the mean of the lengths on either side of its node, and each length depends on the
// line's factors. Sweeps in line order settle them. At a branch, a line takes the factor of the one
// that it continues.
void take_means(const Mesh& mesh, const Lines& lines, const std::vector<LineShape>& shapes,
                const std::vector<Scaling>& scalings, ScaleFactorIteration iteration,
                std::vector<EndFactors>& factors) {
  const std::vector<std::array<Index, 2>> next = continuations(mesh, lines);
  std::vector<double> lengths(lines.size());
  for (Index line = 0; line < lines.size(); ++line)
    lengths[line] = shapes[line].length(factors[line]);

  double last_change = std::numeric_limits<double>::infinity();
  for (int sweep = 0; sweep < iteration.most_sweeps; ++sweep) {
    check_interrupt();
    double change = 0;
    for (Index line = 0; line < lines.size(); ++line) {
      if (scalings[line] < Scaling::arithmetic_mean) continue;
      const double own = lengths[line];
      for (const int end : {0, 1}) {
        const Index other = next[line][end];
        const double beyond = other == no_index ? own : lengths[other];
        if (other != no_index && next[other][1 - end] != line) {
          factors[line][end] = factors[other][1 - end];
        } else if (scalings[line] == Scaling::arithmetic_mean || own + beyond == 0) {
          factors[line][end] = (own + beyond) / 2;
        } else {
          factors[line][end] = 2 * own * beyond / (own + beyond);
        }
      }
      lengths[line] = shapes[line].length(factors[line]);
      change = std::max(change, std::abs(lengths[line] - own) / (1 + lengths[line]));
    }
    // One sweep is never enough: a straight line's length does not depend on its factors.
    const bool has_settled =
        change <= iteration.tolerance || (change < loose_tolerance && change >= last_change);
    if (has_settled && sweep > 0) break;
    last_change = change;
  }
}

}  // namespace

std::vector<EndFactors> line_scale_factors(const Mesh& mesh, const Lines& lines,
                                           ScaleFactorIteration iteration) {
  LineShapes shape_of(mesh, lines);
  std::vector<LineShape> shapes;
  std::vector<Scaling> scalings;
  std::vector<EndFactors> factors;
  for (Index line = 0; line < lines.size(); ++line) {
    check_interrupt();
    const LineShape& shape = shapes.emplace_back(shape_of(line));
    const Scaling scaling = scalings.emplace_back(scaling_of(mesh, lines[line].element));
    const double factor = scaling == Scaling::angle
                              ? angle_change(mesh, shape, lines.edge_of(line).direction)
                          : scaling == Scaling::arc_length ? arc_length(shape, loose_tolerance)
                          : scaling > Scaling::arc_length  ? arc_length(shape, 0.1)
                          : shape.is_linear()              ? shape.chord_length()
                                                           : 1;
    factors.push_back({factor, factor});
  }
  if (std::any_of(scalings.begin(), scalings.end(),
                  [](Scaling scaling) { return scaling >= Scaling::arithmetic_mean; })) {
    take_means(mesh, lines, shapes, scalings, iteration, factors);
  }
  for (const auto& [line, source] : mesh.mapped_lines)
    factors[line] = {-factors[source][1], -factors[source][0]};
  return factors;
}

}  // namespace femish
