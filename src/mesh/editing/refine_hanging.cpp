#include "mesh/editing/refine_hanging.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/ascending.hpp"
#include "core/text/text.hpp"
#include "mesh/bases.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

class WholeEdges {
 public:
  explicit WholeEdges(const Mesh& mesh)
      : mesh_(mesh), elements_at_(elements_at_nodes(mesh)), edges_(edges_by_basis(mesh)) {}

  bool contains(const CutEdge& cut) const {
    const Index start = find_number(mesh_.nodes.numbers, cut.start);
    const Index end = find_number(mesh_.nodes.numbers, cut.end);
    for (const Index element : elements_at_[start]) {
      if (!std::ranges::binary_search(elements_at_[end], element)) continue;
      const std::span<const Index> nodes = mesh_.elements.nodes[element];
      for (const Edge& edge : edges_[mesh_.elements.bases[element]]) {
        const std::pair ends(nodes[edge.nodes.front()], nodes[edge.nodes.back()]);
        if (ends == std::pair(start, end) || (!cut.is_directed && ends == std::pair(end, start)))
          return true;
      }
    }
    return false;
  }

 private:
  const Mesh& mesh_;
  IndexLists elements_at_;
  std::vector<std::vector<Edge>> edges_;
};

bool cuts_nothing(const CutEdge& cut) {
  const bool is_collapsed = cut.start == cut.end && !cut.is_directed;
  return is_collapsed || cut.node == cut.start || cut.node == cut.end;
}

}  // namespace

void warn_of_hanging_nodes(const Mesh& mesh, std::vector<CutEdge> cuts, const Warn& warn) {
  std::erase_if(cuts, cuts_nothing);
  cuts = ascending(std::move(cuts));

  const WholeEdges whole(mesh);
  std::vector<CutEdge> hanging;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    const CutEdge& cut = cuts[i];
    const bool is_second_cut =
        i > 0 && cuts[i - 1].start == cut.start && cuts[i - 1].end == cut.end;
    if (is_second_cut || whole.contains(cut)) hanging.push_back(cut);
  }
  if (hanging.empty()) return;
  warn(fmt::format(
      "Refinement leaves hanging nodes on {}, the first between nodes {} and {}\n"
      "Nothing ties them to the elements beside them, so a solution will not be continuous.\n"
      "To fix: refine those elements too",
      counted(hanging.size(), "edge"), hanging[0].start, hanging[0].end));
}

}  // namespace femish
