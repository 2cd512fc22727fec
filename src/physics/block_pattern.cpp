#include "physics/block_pattern.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <utility>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parts.hpp"
#include "physics/assembly.hpp"

namespace femish {
namespace {

// For each of an element's points, those that it is coupled with, itself included.
using Couplings = std::vector<std::vector<int>>;

Couplings local_couplings(const Basis& basis, Index point_count, Coupling coupling) {
  if (coupling == Coupling::along_edges) return edge_couplings(basis);
  Couplings all(point_count, first_indices(point_count));
  return all;
}

/// Finds the layouts of one range of points.
class LayoutFinder {
 public:
  LayoutFinder(const Mesh& mesh, const IndexLists& element_points, Coupling coupling, Index begin,
               Index end)
      : mesh_(mesh),
        points_of_(element_points),
        coupling_(coupling),
        begin_(begin),
        end_(end),
        couplings_(mesh.bases.size()) {}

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
    for (Index point = begin_; point < end_; ++point) {
      check_interrupt();
      std::size_t count = 0;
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
    if (mesh_.elements.bases[first] != mesh_.elements.bases[second]) return false;
    const std::span<const Index> a = points_of_[first];
    const std::span<const Index> b = points_of_[second];
    Index differences = 0;
    for (std::size_t i = 1; i < a.size(); ++i) differences |= (a[i] - a[0]) ^ (b[i] - b[0]);
    return differences == 0;
  }

  // An unstructured mesh's elements lie anywhere in memory.
  void prefetch(std::span<const Place> places, Offset k) const {
    if (k + 32 >= std::ssize(places)) return;
    __builtin_prefetch(&points_of_.starts[places[k + 32].element]);
    __builtin_prefetch(&mesh_.elements.bases[places[k + 32].element]);
    __builtin_prefetch(points_of_[places[k + 16].element].data());
  }

  const std::vector<int>& coupled_with(Place place) {
    Couplings& couplings = couplings_[mesh_.elements.bases[place.element]];
    if (couplings.empty()) {
      couplings = local_couplings(mesh_.basis_of(place.element), size_of(points_of_[place.element]),
                                  coupling_);
    }
    return couplings[place.local];
  }

  const Mesh& mesh_;
  const IndexLists& points_of_;
  Coupling coupling_;
  Index begin_;
  Index end_;
  std::vector<Couplings> couplings_;  ///< by basis
  std::vector<Index> layout_;
};

}  // namespace

BlockMatrix block_pattern(const Mesh& mesh, const IndexLists& element_points, Index point_count,
                          int block_size, Coupling coupling) {
  const auto find_layouts = [&](Index begin, Index end) {
    LayoutFinder finder(mesh, element_points, coupling, begin, end);
    std::optional<BlockRows> rows = finder.by_shapes();
    return rows ? std::move(*rows) : finder.point_by_point(point_count);
  };
  return joined(parts_of_range(point_count, 1024, find_layouts), block_size);
}

}  // namespace femish
