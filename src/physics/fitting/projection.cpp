#include "physics/fitting/projection.hpp"

#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "mesh/search/projector.hpp"
#include "physics/fitting/corner_map.hpp"

namespace femish {
namespace {

std::optional<Projection> found_by(const Projector& projector, const Search& search,
                                   const Point& point) {
  if (search.method == Search::Method::contain) {
    const std::vector<Projection> holders = projector.holders(point);
    return holders.empty() ? std::nullopt : std::optional(holders.front());
  }
  if (search.method == Search::Method::orthogonal)
    return projector.nearest_foot(point, search.within);
  const std::optional<Projection> nearest = projector.nearest(point, search.within);
  if (nearest && !nearest->is_foot && search.method == Search::Method::closest_if_foot)
    return std::nullopt;
  return nearest;
}

}  // namespace

void project(const Mesh& mesh, const Search& search, std::span<const Point> positions,
             std::span<Site> sites) {
  const auto place_each = [&](const auto& site_of) {
    const Index count = search.points ? size_of(*search.points) : size_of(positions);
    for_each_range(count, 500, [&](Index begin, Index end) {
      for (Index i = begin; i < end && !interrupt_requested(); ++i) {
        const Index point = search.points ? (*search.points)[i] : i;
        sites[point] = site_of(positions[point]);
      }
    });
    check_interrupt();
  };
  if (search.method == Search::Method::linear) {
    const CornerMap map(mesh, search.parts);
    return place_each([&](const Point& point) { return map.site_of(point); });
  }
  const Projector projector(mesh, search.parts);
  place_each([&](const Point& point) {
    const std::optional<Projection> found = found_by(projector, search, point);
    if (!found) return Site();
    const ElementSide part = projector.part(found->part);
    return Site{part.element, part.side, found->xi};
  });
}

std::vector<Site> sites_on_faces(const Mesh& mesh, std::span<const ElementSide> faces,
                                 std::array<Index, 2> counts, bool reaches_edges) {
  const auto place = [&](Index step, Index count) {
    return reaches_edges && count > 1 ? step / (count - 1.0) : (step + 0.5) / count;
  };
  std::vector<Site> sites;
  for (const ElementSide& face : faces) {
    const Domain domain(mesh.basis_of(face.element), face.side);
    for (Index i = 0; i < counts[0]; ++i) {
      check_interrupt();
      for (Index j = 0; j < counts[1]; ++j) {
        const Xi u{place(i, counts[0]), place(j, counts[1])};
        sites.push_back({face.element, face.side, domain.xi_from_box(u)});
      }
    }
  }
  return sites;
}

}  // namespace femish
