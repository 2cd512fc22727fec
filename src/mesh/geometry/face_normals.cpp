#include "mesh/geometry/face_normals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "core/ascending.hpp"
#include "core/distance.hpp"
#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

// Where faces meet: the ends of an edge, or in two dimensions one node twice.
using Ridge = std::array<Index, 2>;

/// Some faces, of which each inner one has two banks: the sides of its two elements.
class Banks {
 public:
  Banks(const Mesh& mesh, const std::vector<ElementSide>& faces) : mesh_(mesh), topology_(mesh) {
    for (const ElementSide face : faces) {
      if (inner_place_.contains(face)) continue;
      const std::optional<ElementSide> other = topology_.opposite(face);
      if (!other) {
        exterior_.push_back(face);
        continue;
      }
      inner_place_[face] = inner_place_[*other] = size_of(inner_);
      inner_.push_back({face, *other});
    }
  }

  /// Returns a node at which there is no one side to take, if there is any.
  Index choose() {
    std::vector<std::vector<Index>> free_sheets;
    bool is_as_given = true;
    for (Index first = 0; first < size_of(inner_); ++first) {
      if (inner_[first].is_chosen) continue;
      Sheet sheet = spread_from(first);
      if (sheet.must_turn.value_or(false)) turn(sheet.faces);
      is_as_given = is_as_given && sheet.is_as_given;
      if (!sheet.must_turn) free_sheets.push_back(std::move(sheet.faces));
    }
    if (free_sheets.empty() || (is_as_given && cut_mesh_in_two())) return clash_;
    for (const std::vector<Index>& sheet : free_sheets) {
      if (faces_backwards(sheet)) turn(sheet);
    }
    return clash_;
  }

  std::vector<ElementSide> chosen() const {
    std::vector<ElementSide> faces = exterior_;
    for (const InnerFace& face : inner_) faces.push_back(face.behind);
    return ascending(std::move(faces));
  }

 private:
  struct InnerFace {
    ElementSide behind;  ///< the bank that the normal leaves
    ElementSide ahead;
    bool is_chosen = false;
  };

  /// Inner faces that hang together.
  struct Sheet {
    std::vector<Index> faces;
    bool is_as_given = true;
    std::optional<bool> must_turn;  ///< to agree with the exterior faces that it runs into
  };

  void turn(std::span<const Index> faces) {
    for (const Index face : faces) std::swap(inner_[face].behind, inner_[face].ahead);
  }

  std::vector<Ridge> ridges_of(ElementSide face) const {
    const auto [a, b, c, d] = topology_.corners(face);
    if (b == no_index) return {};
    if (c == no_index) return {{a, a}, {b, b}};
    const Index last = d == no_index ? c : d;
    std::vector<Ridge> ridges{{a, b}, {b, last}, {last, c}, {c, a}};
    std::erase_if(ridges, [](const Ridge& ridge) { return ridge[0] == ridge[1]; });
    return ridges;
  }

  // The element's other side at that ridge.
  std::optional<ElementSide> beside(ElementSide face, const Ridge& ridge) const {
    for (int side = 0; side < size_of(topology_.sides(face.element)); ++side) {
      const ElementSide other{face.element, side};
      const std::array<Index, 4> corners = topology_.corners(other);
      if (side != face.side && std::ranges::count(corners, ridge[0]) > 0 &&
          std::ranges::count(corners, ridge[1]) > 0 && !topology_.is_collapsed(other))
        return other;
    }
    return std::nullopt;
  }

  // Going round the ridge from a bank, without crossing any of the faces, leads to a bank on the
  // same side. Nothing if it leads out of the mesh, or to the back of the same face.
  std::optional<ElementSide> bank_after(ElementSide bank, const Ridge& ridge) const {
    std::optional<ElementSide> side = bank;
    for (std::size_t step = 0; side && step < topology_.elements_at(ridge[0]).size(); ++step) {
      side = beside(*side, ridge);
      if (!side || std::ranges::binary_search(exterior_, *side)) return side;
      if (inner_place_.contains(*side))
        return inner_place_.at(*side) != inner_place_.at(bank) ? side : std::nullopt;
      side = topology_.opposite(*side);
    }
    return std::nullopt;
  }

  // Makes the bank agree with one that is, or is not, behind the sheet. False if it cannot.
  bool extend(Sheet& sheet, ElementSide bank, bool is_behind) {
    const auto place = inner_place_.find(bank);
    if (place == inner_place_.end()) {
      if (!sheet.must_turn) sheet.must_turn = !is_behind;
      return *sheet.must_turn != is_behind;
    }
    InnerFace& face = inner_[place->second];
    const bool agrees = (face.behind == bank) == is_behind;
    if (std::exchange(face.is_chosen, true)) return agrees;
    if (!agrees) std::swap(face.behind, face.ahead);
    sheet.is_as_given = sheet.is_as_given && agrees;
    sheet.faces.push_back(place->second);
    return true;
  }

  Sheet spread_from(Index first) {
    Sheet sheet{.faces = {first}};
    inner_[first].is_chosen = true;
    for (std::size_t i = 0; i < sheet.faces.size(); ++i) {
      check_interrupt();
      const InnerFace face = inner_[sheet.faces[i]];
      for (const Ridge& ridge : ridges_of(face.behind)) {
        const std::optional<ElementSide> behind = bank_after(face.behind, ridge);
        const std::optional<ElementSide> ahead = bank_after(face.ahead, ridge);
        const bool branches = behind && ahead && topology_.opposite(*behind) != ahead;
        if (branches || (behind && !extend(sheet, *behind, /*is_behind=*/true)) ||
            (ahead && !extend(sheet, *ahead, /*is_behind=*/false)))
          clash_ = ridge[0];
      }
    }
    return sheet;
  }

  // Whether no way leads from behind the faces to ahead of them.
  bool cut_mesh_in_two() const {
    std::vector<bool> is_behind(mesh_.elements.size());
    std::vector<Index> waiting;
    for (const InnerFace& face : inner_) waiting.push_back(face.behind.element);
    while (!waiting.empty()) {
      const Index element = waiting.back();
      waiting.pop_back();
      if (element == no_index || is_behind[element]) continue;
      check_interrupt();
      is_behind[element] = true;
      for (int side = 0; side < size_of(topology_.sides(element)); ++side) {
        if (!inner_place_.contains({element, side}) && !topology_.is_collapsed({element, side}))
          waiting.push_back(topology_.neighbour({element, side}));
      }
    }
    return std::ranges::none_of(
        inner_, [&](const InnerFace& face) { return is_behind[face.ahead.element]; });
  }

  bool faces_backwards(std::span<const Index> sheet) const {
    std::vector<std::pair<Point, Point>> patches;  // each a position, and a normal times an area
    SideMaps maps(mesh_);
    Point centre{};
    Point facing{};
    double area = 0;
    for (const Index place : sheet) {
      const ElementSide face = inner_[place].behind;
      const Side& side = topology_.sides(face.element)[face.side];
      const ElementMap& map = maps.on(face);
      for (int point = 0; point < map.point_count(); ++point) {
        const MappedPoint mapped = map.at(point);
        const double measure = mapped.measure(side);
        patches.emplace_back(mapped.position, measure * outward_normal(mapped, side));
        centre = centre + measure * mapped.position;
        facing = facing + patches.back().second;
        area += measure;
      }
    }
    double bulge = 0;
    double radius = 0;
    for (const auto& [position, normal] : patches) {
      bulge += dot(position - 1 / area * centre, normal);
      radius += distance(position, 1 / area * centre) * length(normal) / area;
    }
    // An arc of a circle passes this at about 35 degrees.
    if (patches.size() > 1 && std::abs(bulge) > 0.2 * radius * length(facing)) return bulge < 0;
    int axis = 0;
    for (const int other : {1, 2}) {
      if (std::abs(facing[other]) > (1 + 1e-6) * std::abs(facing[axis])) axis = other;
    }
    return facing[axis] < 0;
  }

  const Mesh& mesh_;
  Topology topology_;
  std::vector<ElementSide> exterior_;
  std::vector<InnerFace> inner_;
  std::map<ElementSide, Index> inner_place_;  ///< of both banks
  Index clash_ = no_index;
};

}  // namespace

// The gradient of the function of xi that is constant over the side, and grows outwards.
Point outward_normal(const MappedPoint& point, const Side& side) {
  Xi normal = side.dimension == 0
                  ? Xi{1, 0, 0}
                  : cross(side.tangents[0], side.dimension == 1 ? Xi{0, 0, 1} : side.tangents[1]);
  if (dot(normal, side.origin - Xi{0.25, 0.25, 0.25}) < 0) normal = -1.0 * normal;
  Point gradient{};
  for (int i = 0; i <= side.dimension; ++i) gradient = gradient + normal[i] * point.xi_gradients[i];
  return 1 / std::sqrt(dot(gradient, gradient)) * gradient;
}

ElementMap& SideMaps::on(ElementSide face) {
  const auto rule = [number = face.side, adapted = adapted_](const Basis& basis) {
    return side_rule(adapted != nullptr ? adapted(basis) : basis, sides_of(basis)[number]);
  };
  ElementMap& map = maps_.try_emplace(face.side, mesh_, rule).first->second;
  map.move_to(face.element);
  return map;
}

std::vector<ElementSide> facing_one_way(const Mesh& mesh, std::span<const ElementSide> faces,
                                        Normals normals) {
  Banks banks(mesh, ascending(std::vector(faces.begin(), faces.end())));
  const Index clash = banks.choose();
  if (clash == no_index || normals == Normals::unused) return banks.chosen();
  throw Error(fmt::format("The faces have no one normal: they branch or change sides at node {}",
                          mesh.nodes.numbers[clash]))
      .because("Some lie inside the mesh, where either side could be taken.")
      .to_fix("take each inner curve or surface by itself");
}

}  // namespace femish
