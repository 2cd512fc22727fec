#include "mesh/geometry/material_axes.hpp"

#include <algorithm>
#include <cmath>

#include "core/distance.hpp"

namespace femish {
namespace {

MappedPoint just_inside(const ElementMap& map, int point) {
  Xi xi = map.xi(point);
  for (int i = 0; i < map.mesh().basis_of(map.element()).dimension; ++i)
    xi[i] += 1e-6 * (0.25 - xi[i]);
  ElementMap inner(map.mesh(), point_rule(xi));
  inner.move_to(map.element());
  return inner.at(0);
}

}  // namespace

std::optional<Axes> reference_axes(const MappedPoint& point, int dimension, int coordinate_count) {
  const auto& [a, b, c] = point.tangents;
  if (dimension == 1 || coordinate_count < 3) {
    if (dot(a, a) <= 1e-20 * dot(b, b)) return std::nullopt;
    const Point f = unit(a);
    const Point g = unit(cross(std::abs(f[2]) < 0.9 ? Point{0, 0, 1} : Point{1, 0, 0}, f));
    return Axes{f, g, cross(f, g)};
  }
  const double negligible = 1e-20 * std::max({dot(a, a), dot(b, b), dot(c, c)});
  const bool is_collapsed = dot(a, a) <= negligible;
  const Point normal = is_collapsed ? cross(b, c) : cross(a, b);
  if (dot(normal, normal) <= negligible * dot(is_collapsed ? b : a, is_collapsed ? b : a))
    return std::nullopt;
  if (is_collapsed) return Axes{unit(normal), unit(b), cross(unit(normal), unit(b))};
  return Axes{unit(a), cross(unit(normal), unit(a)), unit(normal)};
}

Axes rotated(const Axes& reference, const FibreAngles& angles) {
  const auto& [f, g, h] = reference;
  const auto [fibre, imbrication, sheet] = angles;
  const Point p = std::cos(fibre) * f + std::sin(fibre) * g;
  const Point q = std::cos(fibre) * g - std::sin(fibre) * f;
  const Point w = std::sin(imbrication) * p + std::cos(imbrication) * h;
  return {std::cos(imbrication) * p - std::sin(imbrication) * h,
          std::cos(sheet) * q + std::sin(sheet) * w, std::cos(sheet) * w - std::sin(sheet) * q};
}

std::vector<FibreAngles> fibre_angles(ElementMap& map) {
  std::vector<FibreAngles> angles(map.point_count());
  for (int which = 0; which < size_of(map.mesh().nodes.fibres); ++which) {
    const std::optional<std::vector<double>> values = map.values({Variable::Kind::fibre, which});
    for (int point = 0; values && point < map.point_count(); ++point)
      angles[point][which] = (*values)[point];
  }
  return angles;
}

std::vector<Axes> material_axes(ElementMap& map) {
  const int dimension = map.mesh().basis_of(map.element()).dimension;
  const int coordinate_count = map.mesh().nodes.coordinate_count;
  const std::vector<FibreAngles> angles = fibre_angles(map);
  const Point undefined{NAN, NAN, NAN};
  std::vector<Axes> axes;
  for (int point = 0; point < map.point_count(); ++point) {
    std::optional<Axes> reference = reference_axes(map.at(point), dimension, coordinate_count);
    if (!reference)
      reference = reference_axes(just_inside(map, point), dimension, coordinate_count);
    axes.push_back(rotated(reference.value_or(Axes{undefined, undefined, undefined}),
                           dimension == 1 ? FibreAngles{} : angles[point]));
  }
  return axes;
}

}  // namespace femish
