#include "physics/fitting/corner_map.hpp"

#include <numbers>

#include "core/error.hpp"
#include "mesh/geometry/element_map.hpp"

namespace femish {
namespace {

std::vector<int> inverted_axes(const Mesh& mesh, Index element) {
  const CoordinateSystem& system = mesh.system_of(element);
  const int dimension = mesh.basis_of(element).dimension;
  if (system.is_cartesian() || (dimension == 2 && mesh.nodes.coordinate_count == 2))
    return first_indices(dimension);
  return dimension == 1 ? std::vector{system.theta_axis()} : std::vector{1, 2};
}

Basis corner_basis(const Basis& basis, int dimension) {
  Basis corners = Basis::tensor_product(dimension, 1);
  corners.simplex_dimension = basis.simplex_dimension;
  return corners;
}

}  // namespace

CornerMap::CornerMap(const Mesh& mesh, const std::vector<ElementSide>& parts)
    : system_(mesh.system_of(parts.front().element)),
      axes_(inverted_axes(mesh, parts.front().element)),
      has_depth_(size_of(axes_) < mesh.basis_of(parts.front().element).dimension),
      patches_(mesh, parts),
      chart_(charted_corners(mesh, parts)),
      projector_(chart_, whole_elements(first_indices(size_of(parts)))) {}

Point CornerMap::in_chart(const Coordinates& at) const {
  Point point{};
  for (std::size_t i = 0; i < axes_.size(); ++i) point[i] = at[axes_[i]];
  return point;
}

Mesh CornerMap::charted_corners(const Mesh& mesh, const std::vector<ElementSide>& parts) const {
  const int dimension = size_of(axes_);
  Mesh chart;
  chart.nodes.coordinate_count = dimension;
  for (const Basis& basis : mesh.bases) chart.bases.push_back(corner_basis(basis, dimension));
  ElementMap map(mesh,
                 [&](const Basis& basis) { return corner_rule(corner_basis(basis, dimension)); });
  for (const ElementSide& part : parts) {
    const Basis& basis = mesh.basis_of(part.element);
    if (basis.dimension != dimension + (has_depth_ ? 1 : 0) ||
        mesh.system_of(part.element) != system_ || (has_depth_ && basis.simplex_dimension > 0)) {
      throw Error(
          "The linear method needs elements of one dimension and coordinate system, and "
          "no curvilinear tetrahedra or prisms")
          .to_fix("choose elements that are alike, or use: fem define xi;c contain");
    }
    map.move_to(part.element);
    ElementRecord record;
    record.number = chart.elements.size() + 1;
    record.coordinates[0].basis = mesh.elements.bases[part.element];
    record.nodes.resize(chart.bases.size());
    for (int corner = 0; corner < map.point_count(); ++corner) {
      record.nodes[record.coordinates[0].basis].push_back(chart.nodes.size());
      chart.nodes.add_number(chart.nodes.size() + 1);
      const Point point = in_chart(map.coordinates(corner));
      for (int i = 0; i < dimension; ++i) chart.nodes.coordinates[i].add_node(1)[0] = point[i];
    }
    chart.elements.push_back(record);
  }
  return chart;
}

std::optional<double> CornerMap::depth_of(Projection base, double first_coordinate) const {
  const auto first_at = [&](double depth) {
    base.xi[2] = depth;
    return system_.from_cartesian(patches_.at(base.part, base.xi).position)[0];
  };
  const double inner = first_at(0);
  const double depth = (first_coordinate - inner) / (first_at(1) - inner);
  if (depth > -1e-9 && depth < 1 + 1e-9) return std::clamp(depth, 0.0, 1.0);
  return std::nullopt;
}

Site CornerMap::site_of(const Point& point) const {
  const Coordinates at = system_.from_cartesian(point);
  std::optional<Projection> first;
  for (const int turns : {0, 1, -1, 2}) {  // elements unwrap theta
    if (turns != 0 && system_.is_cartesian()) break;
    Coordinates turned = at;
    if (turns != 0) turned[system_.theta_axis()] += 2 * std::numbers::pi * turns;
    for (Projection holder : projector_.holders(in_chart(turned))) {
      const std::optional<double> depth = has_depth_ ? depth_of(holder, at[0]) : holder.xi[2];
      if (!depth || (first && first->part <= holder.part)) continue;
      holder.xi[2] = *depth;
      first = holder;
    }
  }
  return first ? Site{patches_.part(first->part).element, Domain::whole, first->xi} : Site();
}

}  // namespace femish
