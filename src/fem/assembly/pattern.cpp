#include "fem/assembly/pattern.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <utility>

#include "basis/sides.hpp"
#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parts.hpp"

namespace femish {
namespace {

// For each of an element's points, those that it is coupled with, itself included.
using Couplings = std::vector<std::vector<int>>;

Couplings along_edges(const Basis& basis) {
  Couplings coupled;
  for (const int node : first_indices(basis.node_count())) coupled.push_back({node});
  for (const Edge& edge : edges_of(basis)) {
    coupled[edge.nodes.front()].push_back(edge.nodes.back());
    coupled[edge.nodes.back()].push_back(edge.nodes.front());
  }
  return coupled;
}

/// Finds the layouts of one range of points.
class LayoutFinder {
 public:
  /// With a mesh, only the ends of each edge are coupled.
  LayoutFinder(const Stencils& stencils, const Mesh* mesh, Index begin, Index end)
      : mesh_(mesh), points_of_(*stencils.points), begin_(begin), end_(end) {}

  /// In a grid, every element is one of a few shapes, shifted along the numbering. Each place in
  /// each shape gets a bit, and a point's bits then settle its layout. Nothing if bits run out.
  std::optional<BlockRows> by_shapes() {
    std::vector<Shape> shapes;
    std::vector<Place> places;  // by bit
    Array<std::uint64_t> bits = zeros<std::uint64_t>(end_ - begin_);
    for (Index element = 0; element < points_of_.size(); ++element) {
      const std::span<const Index> points = points_of_[element];
      if (std::ranges::none_of(points, [&](Index point) { return owns(point); })) continue;
      auto shape = std::ranges::find_if(
          shapes, [&](const Shape& known) { return are_alike(known.element, element); });
      if (shape == shapes.end()) {
        if (places.size() + points.size() > 64) return std::nullopt;
        shape = shapes.insert(shape, {element, size_of(places)});
        for (int local = 0; local < size_of(points); ++local) places.push_back({element, local});
      }
      std::uint64_t bit = std::uint64_t{1} << shape->first_bit;
      for (const Index point : points) {
        if (owns(point)) bits[point - begin_] |= bit;
        bit <<= 1;
      }
    }

    BlockRows rows(end_ - begin_);
    std::unordered_map<std::uint64_t, Index> first_with;
    for (Index row = 0; row < end_ - begin_; ++row) {
      const Index like = row > 0 && bits[row] == bits[row - 1]
                             ? row - 1
                             : first_with.try_emplace(bits[row], row).first->second;
      if (like < row) {
        rows.add_like(like);
        continue;
      }
      check_interrupt();
      layout_.clear();
      for (std::uint64_t left = bits[row]; left != 0; left &= left - 1) {
        const Place place = places[std::countr_zero(left)];
        const std::span<const Index> points = points_of_[place.element];
        for (const int other : coupled_with(place))
          layout_.push_back(points[other] - points[place.local]);
      }
      std::sort(layout_.begin(), layout_.end());
      rows.add({layout_.begin(), std::unique(layout_.begin(), layout_.end())});
    }
    return rows;
  }

  BlockRows point_by_point(Index point_count) {
    Array<Offset> starts = zeros<Offset>(end_ - begin_ + 2);
    for (const Index point : points_of_.items) {
      if (owns(point)) ++starts[point - begin_ + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Array<Place> places = zeros<Place>(starts.back());
    for (Index element = 0; element < points_of_.size(); ++element) {
      const std::span<const Index> points = points_of_[element];
      for (int local = 0; local < size_of(points); ++local) {
        if (owns(points[local])) places[starts[points[local] - begin_ + 1]++] = {element, local};
      }
    }

    BlockRows rows(end_ - begin_);
    Array<Index> latest = filled(point_count, no_index);
    const auto places_at = [&](Index point) {
      return std::span(places.data() + starts[point - begin_],
                       places.data() + starts[point - begin_ + 1]);
    };
    std::size_t count = 0;
    for (Index point = begin_; point < end_; ++point) {
      check_interrupt();
      // The derivatives at a node lie in the same cells as its value, and so meet the same points.
      if (point > begin_ && mesh_ == nullptr &&
          std::ranges::equal(places_at(point), places_at(point - 1), {}, &Place::element,
                             &Place::element)) {
        for (Index& stripe : std::span(layout_.data(), count)) --stripe;
        rows.add({layout_.data(), count});
        continue;
      }
      count = 0;
      for (Offset k = starts[point - begin_]; k < starts[point - begin_ + 1]; ++k) {
        prefetch(places, k);
        const std::span<const Index> points = points_of_[places[k].element];
        if (layout_.size() < count + points.size()) layout_.resize(2 * (count + points.size()));
        for (const int other : coupled_with(places[k])) {
          layout_[count] = points[other] - point;
          count += std::exchange(latest[points[other]], point) != point ? 1 : 0;
        }
      }
      const std::span layout(layout_.data(), count);
      std::sort(layout.begin(), layout.end());
      rows.add(layout);
    }
    return rows;
  }

 private:
  struct Place {
    Index element;
    int local;
  };
  struct Shape {
    Index element;
    int first_bit;
  };

  bool owns(Index point) const { return point >= begin_ && point < end_; }

  bool are_alike(Index first, Index second) const {
    const std::span<const Index> a = points_of_[first];
    const std::span<const Index> b = points_of_[second];
    if (a.size() != b.size()) return false;
    Index differences = 0;
    for (std::size_t i = 1; i < a.size(); ++i) differences |= (a[i] - a[0]) ^ (b[i] - b[0]);
    return differences == 0;
  }

  // An unstructured mesh's elements lie anywhere in memory.
  void prefetch(std::span<const Place> places, Offset k) const {
    if (k + 32 >= std::ssize(places)) return;
    __builtin_prefetch(&points_of_.starts[places[k + 32].element]);
    __builtin_prefetch(points_of_[places[k + 16].element].data());
  }

  const std::vector<int>& coupled_with(Place place) {
    const std::size_t count = points_of_[place.element].size();
    if (count >= couplings_.size()) couplings_.resize(count + 1);
    Couplings& couplings = couplings_[count];
    if (couplings.empty()) {
      couplings = mesh_ != nullptr ? along_edges(mesh_->basis_of(place.element))
                                   : Couplings(count, first_indices(static_cast<Index>(count)));
    }
    return couplings[place.local];
  }

  const Mesh* mesh_;
  const IndexLists& points_of_;
  Index begin_;
  Index end_;
  std::vector<Couplings> couplings_;  ///< by the number of points
  std::vector<Index> layout_;
};

BlockMatrix found_pattern(const Stencils& stencils, const Mesh* mesh) {
  const auto find_layouts = [&](Index begin, Index end) {
    LayoutFinder finder(stencils, mesh, begin, end);
    std::optional<BlockRows> rows = finder.by_shapes();
    return rows ? std::move(*rows) : finder.point_by_point(stencils.point_count);
  };
  return joined(parts_of_range(stencils.point_count, 1024, find_layouts), stencils.width);
}

}  // namespace

BlockMatrix pattern_of(const Stencils& stencils) { return found_pattern(stencils, nullptr); }

BlockMatrix pattern_along_edges(const Stencils& stencils, const Mesh& mesh) {
  return found_pattern(stencils, &mesh);
}

}  // namespace femish
