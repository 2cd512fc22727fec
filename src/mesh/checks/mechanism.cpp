// Elements are gathered into parts that can only move rigidly. Joints and supports are then linear
// equations in the few motions of each part, and a mechanism is a solution other than rest.

#include "mesh/checks/mechanism.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "core/ascending.hpp"
#include "core/distance.hpp"
#include "core/interrupt.hpp"
#include "core/text/text.hpp"
#include "mesh/checks/named_few.hpp"
#include "mesh/regions.hpp"
#include "mesh/search/box_tree.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

// A lever this much shorter than its part leaves a stiffness that is lost in rounding.
constexpr double negligible_lever = 1e-6;

/// Grows each part from one element, by taking in those that cannot turn about the nodes it has.
class RigidParts {
 public:
  RigidParts(const Mesh& mesh, int region)
      : mesh_(mesh),
        region_(region),
        elements_at_(elements_at_nodes(mesh)),
        part_of_(mesh.elements.size(), no_index),
        last_part_at_(mesh.nodes.size(), no_index),
        nodes_reached_(mesh.elements.size()) {
    for (const Index element : elements_of_region(mesh, region)) {
      if (part_of_[element] == no_index) grow_from(element);
    }
  }

  Index size() const { return size_of(seeds_); }
  Index first_element(Index part) const { return seeds_[part]; }
  Index element_count(Index part) const {
    return static_cast<Index>(std::ranges::count(part_of_, part));
  }

  /// The nodes that several parts share, ascending.
  std::vector<Index> joints() const { return ascending(joints_); }

  std::vector<Index> parts_at(Index node) const {
    std::vector<Index> parts;
    for (const Index element : elements_at_[node]) {
      if (part_of_[element] != no_index) parts.push_back(part_of_[element]);
    }
    return ascending(std::move(parts));
  }

 private:
  void grow_from(Index seed) {
    const Index part = size();
    seeds_.push_back(seed);
    part_of_[seed] = part;
    std::vector<Index> members{seed};
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (i % 4096 == 0) check_interrupt();
      for (const Index node : mesh_.elements.nodes[members[i]]) {
        if (last_part_at_[node] == part) continue;
        if (last_part_at_[node] != no_index) joints_.push_back(node);
        last_part_at_[node] = part;
        for (const Index element : elements_at_[node]) {
          if (part_of_[element] != no_index ||
              ++nodes_reached_[element] < mesh_.nodes.coordinate_count || !is_tied(element, part))
            continue;
          part_of_[element] = part;
          members.push_back(element);
        }
      }
    }
  }

  // By two of its nodes in a plane, or in space by three that are not in line.
  bool is_tied(Index element, Index part) const {
    if (mesh_.elements.region_of(element) != region_) return false;
    std::optional<Point> first;
    Point chord{};
    for (const Index node : mesh_.elements.nodes[element]) {
      if (last_part_at_[node] != part) continue;
      const Point position = mesh_.position(node);
      if (!first) first = position;
      const Point offset = position - *first;
      if (length(cross(chord, offset)) > 1e-3 * length(chord) * length(offset)) return true;
      if (chord == Point{}) chord = offset;
    }
    return mesh_.nodes.coordinate_count == 2 && chord != Point{};
  }

  const Mesh& mesh_;
  int region_;
  IndexLists elements_at_;
  std::vector<Index> part_of_;
  std::vector<Index> last_part_at_;
  std::vector<int> nodes_reached_;  ///< by element: no fewer than the growing part has of them
  std::vector<Index> seeds_;
  std::vector<Index> joints_;
};

/// Homogeneous equations, which Givens rotations bring to triangular form as they arrive.
class Echelon {
 public:
  using Row = std::map<Index, double>;

  explicit Echelon(Index unknown_count) : rows_(unknown_count) {}

  void add(Row row) {
    for (; !row.empty(); row.erase(row.begin())) {
      const auto [column, lead] = *row.begin();
      Row& pivot = rows_[column];
      if (pivot.empty() && std::abs(lead) > negligible_lever) return pivot.swap(row);
      if (pivot.empty() || lead == 0) continue;
      const double size = std::hypot(pivot[column], lead);
      const double cosine = pivot[column] / size;
      const double sine = lead / size;
      for (const auto& entry : row) pivot.try_emplace(entry.first);
      for (auto& [place, kept] : pivot) {
        double& rest = row[place];
        kept = cosine * kept + sine * std::exchange(rest, cosine * rest - sine * kept);
      }
    }
  }

  bool settles(Index unknown) const { return !rows_[unknown].empty(); }

  /// The solution in which the first unsettled unknown is 1, and all later ones are 0.
  std::vector<double> solution_with(Index unsettled) const {
    std::vector<double> values(rows_.size());
    values[unsettled] = 1;
    for (Index unknown = unsettled - 1; unknown >= 0; --unknown) {
      double sum = 0;
      for (const auto& [column, entry] : rows_[unknown]) sum += entry * values[column];
      values[unknown] = -sum / rows_[unknown].at(unknown);
    }
    return values;
  }

 private:
  std::vector<Row> rows_;
};

/// A part's unknowns are its translations, then its rotations times its reach.
class Linkage {
 public:
  Linkage(const Mesh& mesh, const RigidParts& parts, const Supports& supports)
      : mesh_(mesh), dimension_(mesh.nodes.coordinate_count), links_(parts.size()) {
    for (const Index node : parts.joints()) {
      const std::vector<Index> joined_parts = parts.parts_at(node);
      for (std::size_t i = 1; i < joined_parts.size(); ++i) {
        links_[joined_parts[i]].joints.push_back({node, joined_parts[i - 1]});
        links_[joined_parts[i - 1]].joints.push_back({node, joined_parts[i]});
      }
      for (const Index part : joined_parts) links_[part].reach.include(mesh.position(node));
    }
    for (int axis = 0; axis < dimension_; ++axis) {
      for (const Index node : supports[axis]) {
        for (const Index part : parts.parts_at(node)) {
          links_[part].supports[axis].push_back(node);
          links_[part].reach.include(mesh.position(node));
        }
      }
    }
    order_parts();
  }

  struct Swing {
    Index part;                 ///< one that moves
    std::vector<Index> hinges;  ///< ascending
  };

  std::optional<Swing> free_swing() const {
    Echelon equations(size_of(order_) * width());
    for (const Index part : order_) {
      check_interrupt();
      add_equations(part, equations);
      for (Index unknown = first_of(part); unknown < first_of(part) + width(); ++unknown) {
        if (!equations.settles(unknown))
          return Swing{part, hinges_in(equations.solution_with(unknown))};
      }
    }
    return std::nullopt;
  }

 private:
  struct Joint {
    Index node;
    Index other_part;
  };

  struct Link {
    std::vector<Joint> joints;
    Supports supports;
    Bounds reach;  ///< of its joints and supports
    Index place = no_index;

    double scale() const { return reach.diagonal() > 0 ? 1 / reach.diagonal() : 1; }
  };

  int width() const { return dimension_ == 2 ? 3 : 6; }
  int first_turn() const { return dimension_ == 2 ? 2 : 0; }
  Index first_of(Index part) const { return links_[part].place * width(); }
  Index turn_of(Index part, int axis) const { return first_of(part) + width() - 3 + axis; }

  // Inwards to the parts with most joints, which keeps the equations sparse.
  void order_parts() {
    std::vector<Index> hubs = first_indices(size_of(links_));
    std::ranges::stable_sort(hubs, std::greater(),
                             [&](Index part) { return links_[part].joints.size(); });
    const auto reach = [&](Index part) {
      if (std::exchange(links_[part].place, 0) == no_index) order_.push_back(part);
    };
    std::size_t next = 0;
    for (const Index hub : hubs) {
      if (!links_[hub].joints.empty()) reach(hub);
      for (; next < order_.size(); ++next) {
        for (const Joint& joint : links_[order_[next]].joints) reach(joint.other_part);
      }
    }
    std::ranges::reverse(order_);
    for (Index place = 0; place < size_of(order_); ++place) links_[order_[place]].place = place;
  }

  // Adds `sign` times one component of a node's motion with the part.
  Echelon::Row with_motion(Echelon::Row row, double sign, Index part, Index node, int axis) const {
    Point direction{};
    direction[axis] = sign;
    const Link& link = links_[part];
    const Point lever = link.scale() * cross(mesh_.position(node) - link.reach.centre(), direction);
    row[first_of(part) + axis] = sign;
    for (int turn = first_turn(); turn < 3; ++turn) row[turn_of(part, turn)] = lever[turn];
    return row;
  }

  // Those that name no earlier part.
  void add_equations(Index part, Echelon& equations) const {
    for (int axis = 0; axis < dimension_; ++axis) {
      for (const Index node : links_[part].supports[axis])
        equations.add(with_motion({}, 1, part, node, axis));
      for (const auto [node, other] : links_[part].joints) {
        if (links_[other].place > links_[part].place)
          equations.add(with_motion(with_motion({}, 1, part, node, axis), -1, other, node, axis));
      }
    }
  }

  // The joints between parts that turn differently.
  std::vector<Index> hinges_in(const std::vector<double>& motion) const {
    std::vector<Point> turns(links_.size());
    double fastest = 0;
    for (const Index part : order_) {
      for (int axis = first_turn(); axis < 3; ++axis)
        turns[part][axis] = links_[part].scale() * motion[turn_of(part, axis)];
      fastest = std::max(fastest, length(turns[part]));
    }
    std::vector<Index> hinges;
    for (const Index part : order_) {
      for (const auto [node, other] : links_[part].joints) {
        if (distance(turns[part], turns[other]) > negligible_lever * fastest)
          hinges.push_back(node);
      }
    }
    return ascending(std::move(hinges));
  }

  const Mesh& mesh_;
  int dimension_;
  std::vector<Link> links_;
  std::vector<Index> order_;  ///< of the parts that have joints
};

// Shared derivatives stop a turn, and so does the hoop strain of a ring. Curvilinear elements have
// more to them than their nodes show.
bool can_have_hinges(const Mesh& mesh, int region) {
  const CoordinateSystem& system = mesh.regions[region];
  return system.is_cartesian() && system.symmetry == CoordinateSystem::Symmetry::none &&
         mesh.dimension() == mesh.nodes.coordinate_count && mesh.dimension() > 1 &&
         std::ranges::none_of(mesh.bases, &Basis::has_slopes);
}

}  // namespace

std::optional<Error> mechanism(const Mesh& mesh, int region, const Supports& supports) {
  if (!can_have_hinges(mesh, region)) return std::nullopt;
  const RigidParts parts(mesh, region);
  if (parts.joints().empty()) return std::nullopt;
  const std::optional<Linkage::Swing> swing = Linkage(mesh, parts, supports).free_swing();
  if (!swing || swing->hinges.empty()) return std::nullopt;
  return Error(fmt::format("The body is a mechanism: it is free to turn at a hinge, at {}",
                           named_few("node", mesh.nodes.numbers, swing->hinges)))
      .because(fmt::format("Parts that meet only at {} can swing with no strain.",
                           mesh.dimension() == 2 ? "a node" : "a node or a straight edge"))
      .because(fmt::format("One that moves has {}, among them element {}.",
                           counted(parts.element_count(swing->part), "element"),
                           mesh.elements.numbers[parts.first_element(swing->part)]))
      .to_fix(
          "join the parts across a face, or hold it with: fem define initial;c fix 0 "
          "[component x|y|z] nodes LIST");
}

}  // namespace femish
