#include "mesh/geometry/inversion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/marks.hpp"
#include "core/parallel.hpp"
#include "mesh/checks/named_few.hpp"
#include "mesh/geometry/element_batch.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

enum class Hand : char { right, left, neither };

// An element that crosses an axis of symmetry sweeps through itself.
void find_hands(ElementBatch& batch, std::vector<Hand>& hands) {
  const std::span<const BatchPoint> points = batch.points();
  for (int lane = 0; lane < size_of(batch.elements()); ++lane) {
    const Index element = batch.elements()[lane];
    const CoordinateSystem::Symmetry symmetry = batch.mesh().system_of(element).symmetry;
    const int radial_axis = symmetry == CoordinateSystem::Symmetry::about_x ? 1 : 0;
    Index right = 0;
    Index left = 0;
    for (const BatchPoint& point : points) {
      const bool is_beyond_axis =
          symmetry != CoordinateSystem::Symmetry::none && point.position[radial_axis][lane] < 0;
      const double jacobian = is_beyond_axis ? -point.jacobian[lane] : point.jacobian[lane];
      if (!std::isfinite(jacobian)) break;
      right += jacobian > 0 ? 1 : 0;
      left += jacobian < 0 ? 1 : 0;
    }
    const Index all = size_of(points);
    hands[element] = right == all ? Hand::right : left == all ? Hand::left : Hand::neither;
  }
}

Point mean_position(const Mesh& mesh, std::span<const Index> nodes) {
  Point sum{};
  for (const Index node : nodes) sum = sum + mesh.position(node);
  return 1.0 / size_of(nodes) * sum;
}

// Whether the element lies on the same side of some shared face as the neighbour there.
bool overlaps_neighbour(const Mesh& mesh, const Topology& topology, Index element) {
  const std::span<const Index> nodes = mesh.elements.nodes[element];
  for (int side = 0; side < size_of(topology.sides(element)); ++side) {
    const Index other = topology.neighbour({element, side});
    if (other == no_index || other == element || topology.is_collapsed({element, side})) continue;
    std::vector<Index> corners;
    for (const int local : topology.sides(element)[side].corners) corners.push_back(nodes[local]);
    const auto at = [&](int corner) { return mesh.position(corners[corner]); };
    const Point normal = corners.size() == 1   ? Point{1, 0, 0}
                         : corners.size() == 3 ? cross(at(1) - at(0), at(2) - at(0))
                         : corners.size() == 2 ? cross(at(1) - at(0), {0, 0, 1})
                                               : cross(at(3) - at(0), at(2) - at(1));
    const auto height = [&](Index whose) {
      return dot(normal,
                 mean_position(mesh, mesh.elements.nodes[whose]) - mean_position(mesh, corners));
    };
    if ((height(element) > 0) == (height(other) > 0)) return true;
  }
  return false;
}

// Whether the elements, and all that touch them, have one hand. Then none is folded over another.
bool has_one_hand_around(const Mesh& mesh, std::span<const Index> elements) {
  std::vector<char> is_touched(mesh.nodes.size());
  for (const Index element : elements) {
    for (const Index node : mesh.elements.nodes[element]) is_touched[node] = 1;
  }
  const auto touches = [&](Index element) {
    return std::ranges::any_of(mesh.elements.nodes[element],
                               [&](Index node) { return is_touched[node] != 0; });
  };
  std::vector<Hand> hands(mesh.elements.size());
  std::set<Hand> found;
  ElementBatch batch(mesh);
  for_each_batch(batch, 0, mesh.elements.size(), touches, [&] {
    find_hands(batch, hands);
    for (const Index element : batch.elements()) found.insert(hands[element]);
  });
  return found.size() <= 1 && !found.contains(Hand::neither);
}

}  // namespace

std::vector<Index> inverted_among(const Mesh& mesh, std::span<const Index> elements) {
  if (size_of(elements) < mesh.elements.size() && has_one_hand_around(mesh, elements)) return {};
  std::vector<Index> inverted = inverted_elements(mesh);
  const std::vector<bool> is_among = marked(elements, mesh.elements.size());
  std::erase_if(inverted, [&](Index element) { return !is_among[element]; });
  return inverted;
}

std::vector<Index> inverted_elements(const Mesh& mesh) {
  std::vector<Hand> hands(mesh.elements.size());
  for_each_range(mesh.elements.size(), 2048, [&](Index begin, Index end) {
    ElementBatch batch(mesh);
    for_each_batch(
        batch, begin, end, [](Index) { return true; }, [&] { find_hands(batch, hands); });
  });

  const auto count = [&](Hand hand) { return std::count(hands.begin(), hands.end(), hand); };
  if (count(Hand::right) == mesh.elements.size()) return {};

  // An element of the rarer hand is either numbered in mirror image, or turned inside out.
  const Hand rarer = count(Hand::left) <= count(Hand::right) ? Hand::left : Hand::right;
  std::optional<Topology> topology;
  if (count(rarer) > 0) topology.emplace(mesh);

  std::vector<Index> inverted;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const bool suspect =
        hands[element] == rarer && mesh.basis_of(element).dimension == mesh.nodes.coordinate_count;
    if (hands[element] == Hand::neither ||
        (suspect && overlaps_neighbour(mesh, *topology, element))) {
      inverted.push_back(element);
    }
  }
  return inverted;
}

std::string name_elements(const Mesh& mesh, std::span<const Index> elements) {
  constexpr std::size_t most = 8;
  std::vector<std::string> numbers;
  for (const Index element : elements.first(std::min(most, elements.size())))
    numbers.push_back(std::to_string(mesh.elements.numbers[element]));
  return fmt::format("element{} {}{}", elements.size() == 1 ? "" : "s", joined(numbers, ", "),
                     elements.size() > most ? " and others" : "");
}

std::string describe_inverted(const Mesh& mesh, const std::vector<Index>& elements) {
  return fmt::format("{} {} inverted or folded",
                     named_few("Element", mesh.elements.numbers, elements),
                     elements.size() == 1 ? "is" : "are");
}

}  // namespace femish
