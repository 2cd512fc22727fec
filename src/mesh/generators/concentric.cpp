#include "mesh/generators/concentric.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/error.hpp"
#include "mesh/generators/block.hpp"

namespace femish {
namespace {

constexpr double turn = 2 * std::numbers::pi;

bool has_bit(unsigned derivative, int direction) { return (derivative >> direction & 1) != 0; }

// The cosine and sine of so many turns, exact on the axes; or their rates of change, when the
// angle grows by `rate` turns a cell.
std::array<double, 2> unit_circle(double turns, bool is_slope, double rate) {
  const auto snapped = [](double value) { return std::abs(value) < 1e-15 ? 0 : value; };
  const double cosine = snapped(std::cos(turn * turns));
  const double sine = snapped(std::sin(turn * turns));
  if (is_slope) return {-turn * rate * sine, turn * rate * cosine};
  return {cosine, sine};
}

// x and y, or r and theta, at so many turns round a circle. Across the circles, `radius` is a rate
// of change.
std::array<double, 2> on_circle(const CoordinateSystem& system, double radius, bool is_radial_slope,
                                double turns, bool is_slope, double rate) {
  if (system.is_cartesian()) {
    const auto [x, y] = unit_circle(turns, is_slope, rate);
    return {radius * x, radius * y};
  }
  return {is_slope ? 0 : radius, is_radial_slope ? 0 : turn * (is_slope ? rate : turns)};
}

// The surfaces divide the distance from the first to the last, as a block's elements do its edge.
double radius_at(const std::vector<RoundSurface>& surfaces, double position, bool is_slope) {
  const auto thickness = [&](double shell) {
    const auto inner = static_cast<Index>(std::clamp(shell, 0.0, size_of(surfaces) - 2.0));
    return surfaces[inner + 1].radius - surfaces[inner].radius;
  };
  if (is_slope) return 2 / (1 / thickness(position - 1) + 1 / thickness(position));
  const auto inner = static_cast<Index>(position);
  return surfaces[inner].radius + (position - inner) * thickness(inner);
}

std::vector<CoordinateSystem> regions_between(const std::vector<RoundSurface>& surfaces,
                                              const Mesh& setting, bool may_be_polar) {
  const CoordinateSystem& system = setting.regions.front();
  if (!system.is_cartesian() &&
      !(may_be_polar && system.kind == CoordinateSystem::Kind::cylindrical)) {
    throw Error(fmt::format("This mesh cannot be made in {} coordinates", system.name()))
        .to_fix(may_be_polar ? "define Cartesian or cylindrical polar ones"
                             : "define Cartesian ones");
  }
  std::vector<CoordinateSystem> regions(std::max(size_of(surfaces) - 1, 1), system);
  return regions;
}

void check_closes(const RoundSurface& surface, const Basis& basis, const CoordinateSystem& system) {
  const bool is_straight = basis.steps[0] == 1 && basis.slopes[0] == Slopes::none;
  const int fewest = !system.is_cartesian() ? 1 : is_straight ? 3 : 2;
  if (surface.around >= fewest) return;
  throw Error(fmt::format("With this basis it takes {} elements to go round a circle, not {}",
                          fewest, surface.around))
      .to_fix("use more");
}

}  // namespace

Mesh generate_rings(const Shells& rings, const Mesh& setting, const Foresee& foresee) {
  const Basis& basis = tensor_basis_numbered(setting, rings.basis_numbers[0], 2, 2);
  const std::vector<CoordinateSystem> regions = regions_between(rings.surfaces, setting, true);
  const CoordinateSystem& system = regions.front();
  check_closes(rings.surfaces.front(), basis, system);
  const Index around = rings.surfaces.front().around;
  const Index ring_count = size_of(regions);
  const MeshCounts counts = counts_from(
      1.0 * basis.steps[0] * around * (basis.steps[1] * ring_count + 1), 1.0 * around * ring_count);
  foresee(counts);

  // Where xi1 runs clockwise, so does the lattice, and its cells are taken last to first.
  const bool is_clockwise = system.is_cartesian();
  const Index row = basis.steps[0] * around;
  const auto node_at = [&](const LatticePlace& at) {
    return (is_clockwise ? row - at[0] : at[0]) % row + row * at[1];
  };
  const auto map = [&](const Xi& at, unsigned derivative) {
    const bool is_radial = has_bit(derivative, 1);
    const auto [first, second] =
        on_circle(system, radius_at(rings.surfaces, at[1], is_radial), is_radial,
                  (is_clockwise ? around - at[0] : at[0]) / around, has_bit(derivative, 0),
                  (is_clockwise ? -1.0 : 1.0) / around);
    return Coordinates{first, second};
  };
  const LatticeImage image{node_at, map};

  const Index chosen = rings.basis_numbers[0] - 1;
  LatticeMesher mesher(setting, regions, {chosen}, counts);
  for (Index ring = 0; ring < ring_count; ++ring) {
    for (Index i = 0; i < around; ++i)
      mesher.add_cell(image, {is_clockwise ? around - 1 - i : i, ring}, chosen, ring);
  }
  return std::move(mesher).finish();
}

void check_pole_basis(const Mesh& mesh, const Shells& shells, int end) {
  const Basis& main = tensor_basis_numbered(mesh, shells.basis_numbers[0], 3, 3);
  const Basis& pole = basis_numbered(mesh, shells.basis_numbers[1 + end], 3, 3);
  const bool is_sector = pole.collapse == Collapse{{true, false, false}, 1, end};
  const bool repeats_nodes = pole.is_tensor_product() && !pole.has_slopes();
  if ((is_sector || repeats_nodes) && pole.steps == main.steps && pole.scaling == main.scaling &&
      pole.slopes[0] == main.slopes[0] && pole.slopes[2] == main.slopes[2]) {
    return;
  }
  throw Error(fmt::format("Basis {} cannot close the {} of a shell of basis {}",
                          shells.basis_numbers[1 + end], end == 0 ? "bottom" : "top",
                          shells.basis_numbers[0]))
      .to_fix(fmt::format("use a sector with the same interpolants and scale factors, whose Xi(1) "
                          "is collapsed at the Xi(2)={} face",
                          end));
}

Mesh generate_spheres(const Shells& shells, const Mesh& setting, const Foresee& foresee) {
  const Basis& basis = tensor_basis_numbered(setting, shells.basis_numbers[0], 3, 3);
  for (const int end : {0, 1}) check_pole_basis(setting, shells, end);
  const std::vector<CoordinateSystem> regions = regions_between(shells.surfaces, setting, false);
  check_closes(shells.surfaces.front(), basis, regions.front());
  const Index around = shells.surfaces.front().around;
  const Index up = shells.surfaces.front().up;
  const Index shell_count = size_of(regions);
  const double on_a_sphere = 2 + 1.0 * basis.steps[0] * around * (1.0 * basis.steps[1] * up - 1);
  const MeshCounts counts = counts_from(on_a_sphere * (basis.steps[2] * shell_count + 1),
                                        1.0 * around * up * shell_count);
  foresee(counts);

  const Index row = basis.steps[0] * around;
  const auto node_at = [&](const LatticePlace& at) {
    const Index south_pole = static_cast<Index>(on_a_sphere) * at[2];
    if (at[1] == 0) return south_pole;
    return south_pole + 1 + row * (at[1] - 1) + (at[1] == basis.steps[1] * up ? 0 : at[0] % row);
  };
  const auto map = [&](const Xi& at, unsigned derivative) {
    const auto [x, y] = unit_circle(at[0] / around, has_bit(derivative, 0), 1.0 / around);
    const auto [out, z] = unit_circle(0.5 * at[1] / up - 0.25, has_bit(derivative, 1), 0.5 / up);
    return radius_at(shells.surfaces, at[2], has_bit(derivative, 2)) *
           Coordinates{out * x, out * y, has_bit(derivative, 0) ? 0 : z};
  };
  const LatticeImage image{node_at, map};

  std::vector<Index> bases;
  for (const Index number : shells.basis_numbers) bases.push_back(number - 1);
  LatticeMesher mesher(setting, regions, bases, counts);
  for (Index shell = 0; shell < shell_count; ++shell) {
    for (Index j = 0; j < up; ++j) {
      const Index chosen = bases[j == 0 ? 1 : j == up - 1 ? 2 : 0];
      for (Index i = 0; i < around; ++i) mesher.add_cell(image, {i, j, shell}, chosen, shell);
    }
  }
  return std::move(mesher).finish();
}

Mesh generate(const Cylinders& cylinders, const Mesh& setting, const Foresee& foresee) {
  const Basis& basis = tensor_basis_numbered(setting, cylinders.basis_number, 2, 2);
  const std::vector<RoundSurface>& surfaces = cylinders.surfaces;
  const std::vector<CoordinateSystem> regions = regions_between(surfaces, setting, true);
  std::vector<double> nodes_before{0};
  double element_count = 0;
  for (const RoundSurface& surface : surfaces) {
    check_closes(surface, basis, regions.front());
    nodes_before.push_back(nodes_before.back() + 1.0 * basis.steps[0] * surface.around *
                                                     (1.0 * basis.steps[1] * surface.up + 1));
    const bool is_shared = &surface != &surfaces.front() && &surface != &surfaces.back();
    element_count += (is_shared ? 2.0 : 1.0) * surface.around * surface.up;
  }
  const MeshCounts counts = counts_from(nodes_before.back(), element_count);
  foresee(counts);

  const Index chosen = cylinders.basis_number - 1;
  LatticeMesher mesher(setting, regions, {chosen}, counts);
  const auto add_cylinder = [&](Index which, int region) {
    const RoundSurface& surface = surfaces[which];
    const bool runs_down = which == 0 && surfaces.size() > 1;
    const Index row = basis.steps[0] * surface.around;
    const double rise = (runs_down ? -cylinders.height : cylinders.height) / surface.up;
    const auto node_at = [&](const LatticePlace& at) {
      const Index level = runs_down ? basis.steps[1] * surface.up - at[1] : at[1];
      return static_cast<Index>(nodes_before[which]) + at[0] % row + row * level;
    };
    const auto map = [&](const Xi& at, unsigned derivative) {
      if (has_bit(derivative, 1)) return Coordinates{0, 0, has_bit(derivative, 0) ? 0 : rise};
      const auto [first, second] =
          on_circle(regions.front(), surface.radius, false, at[0] / surface.around, derivative != 0,
                    1.0 / surface.around);
      const double z = rise * (runs_down ? at[1] - surface.up : at[1]);
      return Coordinates{first, second, derivative != 0 ? 0 : z};
    };
    const LatticeImage image{node_at, map};
    for (Index j = 0; j < surface.up; ++j) {
      for (Index i = 0; i < surface.around; ++i)
        mesher.add_cell(image, {i, runs_down ? surface.up - 1 - j : j}, chosen, region);
    }
  };
  for (int region = 0; region < size_of(regions); ++region) {
    add_cylinder(region, region);
    if (surfaces.size() > 1) add_cylinder(region + 1, region);
  }
  return std::move(mesher).finish();
}

}  // namespace femish
