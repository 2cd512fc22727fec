#include "mesh/geometry/locate.hpp"

#include "basis/polynomials.hpp"
#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "mesh/bases.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/search/projector.hpp"

namespace femish {
namespace {

constexpr double tolerance = 1e-3;

// Enough points to show where an element lies, and how large it is.
ElementMap::Rule outline_rule(const Mesh& mesh) {
  return [steps = has_straight_edges(mesh) ? 1 : 3](const Basis& basis) {
    const Domain domain(basis, Domain::whole);
    Quadrature rule;
    for (const Xi& u : even_grid(domain.own_degrees({steps, steps, steps})))
      rule.push_back({domain.xi_from_box(u), 0});
    return rule;
  };
}

Bounds outline(const Mesh& mesh, ElementMap& map, Index element) {
  map.move_to(element);
  Bounds bounds;
  for (int point = 0; point < map.point_count(); ++point)
    bounds.include(mesh.system_of(element).to_cartesian(map.coordinates(point)));
  return bounds;
}

// Whether each element is spanned by its nodes' own positions, which are far quicker to look at.
bool lies_on_its_nodes(const Mesh& mesh) {
  const auto has_versions = [](const NodalVariable& axis) { return !axis.version_starts.empty(); };
  return has_straight_edges(mesh) && mesh.elements.other_nodes.empty() &&
         std::ranges::none_of(mesh.nodes.coordinates, has_versions) &&
         std::ranges::all_of(mesh.elements.scale_factors,
                             [](const Lists<double>& factors) { return factors.items.empty(); });
}

Bounds bounds_of_nodes(const Mesh& mesh, Index element) {
  Bounds bounds;
  for (const Index node : mesh.elements.nodes[element])
    bounds.include(mesh.nodes.coordinates_of(node));
  return bounds;
}

// An element bulges beyond its outline by less than its own size.
std::vector<Index> elements_near(const Mesh& mesh, std::span<const Index> elements,
                                 const Point& point) {
  std::vector<Index> near(elements.begin(), elements.end());
  const bool is_plain = lies_on_its_nodes(mesh);
  for_each_range(size_of(near), 10'000, [&](Index begin, Index end) {
    ElementMap map(mesh, outline_rule(mesh));
    for (Index i = begin; i < end && !interrupt_requested(); ++i) {
      Bounds bounds = is_plain ? bounds_of_nodes(mesh, near[i]) : outline(mesh, map, near[i]);
      bounds.widen(bounds.diagonal());
      if (bounds.squared_distance(point) > 0) near[i] = no_index;
    }
  });
  check_interrupt();
  std::erase(near, no_index);
  return near;
}

}  // namespace

std::optional<ElementPoint> locate(const Mesh& mesh, std::span<const Index> elements,
                                   const Point& cartesian) {
  const Projector projector(mesh, whole_elements(elements_near(mesh, elements, cartesian)));
  const std::optional<Projection> nearest = projector.nearest(cartesian);
  if (!nearest) return std::nullopt;
  const Index element = projector.part(nearest->part).element;
  ElementMap map(mesh, outline_rule(mesh));
  if (nearest->distance > tolerance * outline(mesh, map, element).diagonal()) return std::nullopt;
  return ElementPoint{element, nearest->xi};
}

}  // namespace femish
