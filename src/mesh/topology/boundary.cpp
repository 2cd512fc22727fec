#include "mesh/topology/boundary.hpp"

#include <algorithm>
#include <cstdint>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parts.hpp"
#include "mesh/bases.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

using Hash = std::uint64_t;

Hash scrambled(Hash bits) {
  bits = (bits + 1) * 0x9e3779b97f4a7c15;
  return (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9;
}

// Then sides with the same corners are the same side: no element can close half a ring.
bool is_plain(const Mesh& mesh) {
  return mesh.regions.size() == 1 && mesh.regions[0].is_cartesian() &&
         std::ranges::all_of(mesh.bases, [&](const Basis& basis) {
           return !basis.has_slopes() && basis.dimension == mesh.bases[0].dimension;
         });
}

/// Each side toggles a hash of its corners at the lowest of them, so that the two copies of an
/// interior side cancel. Only the few sides at nodes where something is left need be compared.
class SidePairing {
 public:
  explicit SidePairing(const Mesh& mesh) : mesh_(mesh), sides_(sides_by_basis(mesh)) {
    const Index count = mesh.elements.size();
    std::vector<Array<Hash>> parts = parts_of_range(
        count, 4096 + count / 5, [&](Index begin, Index end) { return toggled(begin, end); });
    left_over_.resize(mesh.nodes.size());
    for (Index node = 0; node < mesh.nodes.size(); ++node) {
      Hash rest = 0;
      for (const Array<Hash>& part : parts) rest ^= part[node];
      left_over_[node] = rest != 0 ? 1 : 0;
    }
  }

  std::vector<ElementSide> unpaired() const {
    std::vector<ElementSide> result;
    for (const std::vector<ElementSide>&part :
         parts_of_range(mesh_.nodes.size(), 4096,
                        [&](Index begin, Index end) { return unpaired_from(begin, end); })) {
      result.insert(result.end(), part.begin(), part.end());
    }
    std::sort(result.begin(), result.end());
    return result;
  }

 private:
  Array<Hash> toggled(Index begin, Index end) const {
    Array<Hash> hashes = zeros<Hash>(mesh_.nodes.size());
    for (Index element = begin; element < end; ++element) {
      if (element % 4096 == 0) check_interrupt();
      const std::span<const Index> nodes = mesh_.elements.nodes[element];
      for (const Side& side : sides_[mesh_.elements.bases[element]]) {
        Index lowest = nodes[side.corners[0]];
        Hash sum = 0;
        for (const int local : side.corners) {
          lowest = std::min(lowest, nodes[local]);
          sum += scrambled(nodes[local]);
        }
        hashes[lowest] ^= sum;
      }
    }
    return hashes;
  }

  /// Those whose lowest corner lies in this range of nodes.
  std::vector<ElementSide> unpaired_from(Index begin, Index end) const {
    struct Candidate {
      std::array<Index, 4> corners;  ///< as a corner_key
      ElementSide side;
    };
    const auto is_wanted = [&](Index node) {
      return node >= begin && node < end && left_over_[node] != 0;
    };
    Array<Candidate> candidates;
    for (Index element = 0; element < mesh_.elements.size(); ++element) {
      const std::span<const Index> nodes = mesh_.elements.nodes[element];
      if (std::ranges::none_of(nodes, is_wanted)) continue;
      check_interrupt();
      const std::vector<Side>& sides = sides_[mesh_.elements.bases[element]];
      for (int side = 0; side < size_of(sides); ++side) {
        std::array corners{no_index, no_index, no_index, no_index};
        auto* last = corners.begin();
        for (const int local : sides[side].corners) *last++ = nodes[local];
        if (!is_wanted(*std::min_element(corners.begin(), last))) continue;
        corners = corner_key(corners);
        const bool is_collapsed = corners[sides[side].dimension] == no_index;
        if (!is_collapsed) candidates.push_back({corners, {element, side}});
      }
    }

    std::ranges::sort(candidates, {}, &Candidate::corners);
    std::vector<ElementSide> result;
    for (Index k = 0; k < size_of(candidates); ++k) {
      const auto matches = [&](Index other) {
        return other >= 0 && other < size_of(candidates) &&
               candidates[other].corners == candidates[k].corners;
      };
      if (!matches(k - 1) && !matches(k + 1)) result.push_back(candidates[k].side);
    }
    return result;
  }

  const Mesh& mesh_;
  std::vector<std::vector<Side>> sides_;
  std::vector<char> left_over_;
};

}  // namespace

std::vector<ElementSide> exterior_sides(const Mesh& mesh) {
  return is_plain(mesh) ? SidePairing(mesh).unpaired() : Topology(mesh).exterior_sides();
}

std::vector<Index> nodes_on(const Mesh& mesh, std::span<const ElementSide> sides) {
  const std::vector<std::vector<Side>> shapes = sides_by_basis(mesh);
  std::vector<Index> nodes;
  std::vector<bool> is_taken(mesh.nodes.size());
  for (const auto [element, side] : sides) {
    for (const int local : shapes[mesh.elements.bases[element]][side].nodes) {
      const Index node = mesh.elements.nodes[element][local];
      if (!is_taken[node]) nodes.push_back(node);
      is_taken[node] = true;
    }
  }
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

}  // namespace femish
