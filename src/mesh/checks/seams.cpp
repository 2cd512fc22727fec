#include "mesh/checks/seams.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/ascending.hpp"
#include "core/distance.hpp"
#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/checks/named_few.hpp"
#include "mesh/geometry/face_normals.hpp"
#include "mesh/search/projector.hpp"
#include "mesh/topology/boundary.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

Basis with_one_point(Basis basis) {
  basis.gauss_counts = {1, 1, 1};
  return basis;
}

class SeamSearch {
 public:
  SeamSearch(const Mesh& mesh, std::span<const Index> nodes)
      : mesh_(mesh), topology_(mesh), is_chosen_(marked(nodes, mesh.nodes.size())) {
    SideMaps maps(mesh, with_one_point);
    for (const ElementSide face : exterior_sides(mesh)) {
      if (!is_chosen(face)) continue;
      const MappedPoint middle = maps.on(face).at(0);
      faces_.push_back(face);
      facets_.push_back(
          {middle.position, outward_normal(middle, topology_.sides(face.element)[face.side])});
    }
  }

  // A node, or the middle of a face, that lies on another exterior face.
  void find_contacts() {
    if (faces_.empty()) return;
    const Projector projector(mesh_, faces_);
    for (const Index node : nodes_on(mesh_, faces_)) {
      check_interrupt();
      for (const Projection& holder : projector.holders(mesh_.position(node))) {
        const Index element = faces_[holder.part].element;
        if (!mesh_.nodes.is_in(node, mesh_.elements.region_of(element)) ||
            std::ranges::count(mesh_.elements.nodes[element], node) > 0)
          continue;
        hanging_.push_back(node);
        add_pair(element, topology_.elements_at(node).front());
      }
    }
    for (Index place = 0; place < size_of(faces_); ++place) {
      check_interrupt();
      for (const Projection& holder : projector.holders(facets_[place].middle))
        add_pair(faces_[place].element, faces_[holder.part].element);
    }
  }

  // Two meshes of a curved surface touch only at their welds, but leave them face to face.
  void find_folds(std::span<const Index> welds) {
    const std::vector<bool> is_weld = marked(welds, mesh_.nodes.size());
    std::map<Index, std::vector<Index>> faces_at;
    for (Index place = 0; place < size_of(faces_); ++place) {
      for (const Index node : nodes_of(faces_[place])) {
        if (!is_weld[node]) continue;
        for (const Index other : faces_at[node]) {
          if (are_folded(place, other, mesh_.position(node)))
            add_pair(faces_[place].element, faces_[other].element);
        }
        faces_at[node].push_back(place);
      }
    }
  }

  // Neighbours that share the corners of a face, but not the nodes between them.
  void find_mixed_orders() {
    for (Index element = 0; mesh_.bases.size() > 1 && element < mesh_.elements.size(); ++element) {
      check_interrupt();
      for (int side = 0; side < size_of(topology_.sides(element)); ++side) {
        const std::optional<ElementSide> far = topology_.opposite({element, side});
        if (!far || !is_chosen({element, side})) continue;
        const std::size_t count = hanging_.size();
        std::ranges::set_difference(nodes_of({element, side}), nodes_of(*far),
                                    std::back_inserter(hanging_));
        if (hanging_.size() > count) add_pair(element, far->element);
      }
    }
  }

  void report(const Warn& warn) const {
    if (pairs_.empty()) return;
    const auto [first, second] = *pairs_.begin();
    warn(fmt::format(
        "Elements {} and {} touch, but their faces do not match{}\n"
        "{}, so a solution will not be continuous there.\n"
        "To fix: give both parts the same cells and order where they meet; in Gmsh, use Coherence",
        mesh_.elements.numbers[first], mesh_.elements.numbers[second],
        pairs_.size() > 1 ? fmt::format("; {} pairs are like that", pairs_.size()) : "",
        hanging_.empty() ? "They are joined at no more than some nodes"
                         : "Nothing ties the hanging " +
                               named_few("node", mesh_.nodes.numbers, ascending(hanging_))));
  }

 private:
  struct Facet {
    Point middle;  ///< or, in a simplex, some point well inside
    Point normal;
  };

  std::vector<Index> nodes_of(ElementSide face) const {
    std::vector<Index> nodes;
    for (const int local : topology_.sides(face.element)[face.side].nodes)
      nodes.push_back(mesh_.elements.nodes[face.element][local]);
    return ascending(std::move(nodes));
  }

  bool is_chosen(ElementSide face) const {
    return std::ranges::all_of(nodes_of(face), [&](Index node) { return is_chosen_[node]; });
  }

  // The faces of a sharp wedge are also opposed, but have their elements between them.
  bool are_folded(Index first, Index second, const Point& weld) const {
    const auto is_in_front = [&](Index place, Index other) {
      return std::ranges::any_of(mesh_.elements.nodes[faces_[other].element], [&](Index node) {
        const Point offset = mesh_.position(node) - weld;
        return dot(offset, facets_[place].normal) > 0.02 * length(offset);
      });
    };
    const Facet& a = facets_[first];
    const Facet& b = facets_[second];
    return dot(a.normal, b.normal) < -0.95 && dot(a.middle - weld, b.middle - weld) > 0 &&
           is_in_front(first, second) && is_in_front(second, first);
  }

  void add_pair(Index first, Index second) {
    if (first != second && mesh_.elements.region_of(first) == mesh_.elements.region_of(second))
      pairs_.insert(std::minmax(first, second));
  }

  const Mesh& mesh_;
  Topology topology_;
  std::vector<bool> is_chosen_;
  std::vector<ElementSide> faces_;  ///< the exterior ones
  std::vector<Facet> facets_;
  std::vector<Index> hanging_;
  std::set<std::pair<Index, Index>> pairs_;
};

}  // namespace

void warn_of_open_seams(const Mesh& mesh, std::span<const Index> nodes,
                        std::span<const Index> welds, const Warn& warn) {
  if (mesh.dimension() < 2) return;
  SeamSearch search(mesh, nodes);
  search.find_contacts();
  search.find_folds(welds);
  search.find_mixed_orders();
  search.report(warn);
}

}  // namespace femish
