#include "mesh/topology/lines.hpp"

#include <algorithm>

#include "core/interrupt.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

constexpr Index unnumbered = -2;

int slope_slot_of(const Basis& basis, const Edge& edge) {
  for (const BasisParameter& parameter : parameters_of(basis)) {
    const bool is_end = parameter.node == edge.nodes.front() || parameter.node == edge.nodes.back();
    if (is_end && parameter.derivative == 1U << edge.direction) return parameter.slot;
  }
  return 0;
}

}  // namespace

Lines::Lines(const Mesh& mesh) : mesh_(mesh), latest_at_(mesh.nodes.size(), no_index) {
  for (const Basis& basis : mesh.bases) {
    slope_slots_.emplace_back();
    for (const Edge& edge : edges_.emplace_back(edges_of(basis)))
      slope_slots_.back().push_back(slope_slot_of(basis, edge));
  }
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    of_element_.items.resize(of_element_.items.size() + edges(element).size(), unnumbered);
    of_element_.starts.push_back(std::ssize(of_element_.items));
  }

  // Edges are ordered by their corners, so those at one corner come in the order of their far ends.
  const IndexLists elements_at = elements_at_nodes(mesh);
  for (int region = 0; region < size_of(mesh.regions); ++region) {
    for (Index node = 0; node < mesh.nodes.size(); ++node) {
      check_interrupt();
      for (const Index element : elements_at[node]) {
        if (mesh.elements.region_of(element) != region) continue;
        const std::span<const Index> nodes = mesh.elements.nodes[element];
        const auto local = std::find(nodes.begin(), nodes.end(), node) - nodes.begin();
        for (int edge = 0; edge < size_of(edges(element)); ++edge) {
          const std::vector<int>& locals = edges(element)[edge].nodes;
          if (locals.front() == local || locals.back() == local) number_edge(element, edge);
        }
      }
    }
  }
  // What is left joins nodes that each stand earlier in the element too.
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    for (int edge = 0; edge < size_of(edges(element)); ++edge) number_edge(element, edge);
  }
}

int Lines::slope_slot(Index element, int edge) const {
  return slope_slots_[mesh_.elements.bases[element]][edge];
}

void Lines::number_edge(Index element, int edge) {
  Index& number = of_element_.writable(element)[edge];
  if (number != unnumbered) return;
  const Edge& shape = edges(element)[edge];
  const Basis& basis = mesh_.basis_of(element);
  const Index start = mesh_.elements.nodes[element][shape.nodes.front()];
  const Index end = mesh_.elements.nodes[element][shape.nodes.back()];
  number = no_index;
  if (start == end && basis.dimension > 1 &&
      !(shape.direction == 0 && can_circle(mesh_, element, start)))
    return;

  Index& latest = latest_at_[std::min(start, end)];
  for (Index line = latest; line != no_index && basis.dimension > 1; line = previous_[line]) {
    const Line& other = lines_[line];
    const Basis& other_basis = mesh_.basis_of(other.element);
    const bool is_oriented =
        mesh_.is_oriented && basis.simplex_dimension == 0 && other_basis.simplex_dimension == 0;
    const bool has_ends = (other.start == start && other.end == end) ||
                          (!is_oriented && other.start == end && other.end == start);
    if (has_ends && other_basis.dimension > 1 &&
        slope_slot(other.element, other.edge) == slope_slot(element, edge)) {
      number = line;
      return;
    }
  }
  number = size();
  lines_.push_back({start, end, element, edge});
  previous_.push_back(latest);
  latest = number;
}

Index Lines::between(Index element, const Xi& corner, const Xi& other) const {
  for (int edge = 0; edge < size_of(edges(element)); ++edge) {
    const Edge& shape = edges(element)[edge];
    if (std::minmax(shape.start, shape.end) == std::minmax(corner, other))
      return of_element_[element][edge];
  }
  return no_index;
}

}  // namespace femish
