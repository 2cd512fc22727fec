#include "mesh/spans.hpp"

#include <algorithm>

#include "core/ascending.hpp"
#include "core/distance.hpp"
#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/bases.hpp"
#include "mesh/topology/boundary.hpp"
#include "mesh/topology/selection.hpp"
#include "mesh/topology/selection_by_place.hpp"

namespace femish {
namespace {

std::span<const SpanNode> spans_at(const Spans& spans, Index node) {
  const auto first = std::lower_bound(spans.begin(), spans.end(), SpanNode{node, 0});
  return {first, std::lower_bound(first, spans.end(), SpanNode{node + 1, 0})};
}

Spans one_span(std::span<const Index> nodes) {
  Spans spans;
  for (const Index node : nodes) spans.push_back({node, 0});
  return ascending(std::move(spans));
}

Spans spans_of_faces(const Mesh& mesh, std::span<const ElementSide> faces) {
  const std::vector<std::vector<Side>> sides = sides_by_basis(mesh);
  Spans spans;
  for (Index span = 0; span < size_of(faces); ++span) {
    const auto [element, side] = faces[span];
    for (const int local : sides[mesh.elements.bases[element]][side].nodes)
      spans.push_back({mesh.elements.nodes[element][local], span});
  }
  return ascending(std::move(spans));
}

// Those of the exterior faces among the members, if these have no other nodes.
std::optional<Spans> spans_on_exterior(const Mesh& mesh, std::span<const Index> members) {
  const std::vector<bool> is_member = marked(members, mesh.nodes.size());
  const std::vector<std::vector<Side>> sides = sides_by_basis(mesh);
  std::vector<ElementSide> faces = exterior_sides(mesh);
  std::erase_if(faces, [&](ElementSide face) {
    return std::ranges::any_of(
        sides[mesh.elements.bases[face.element]][face.side].nodes,
        [&](int local) { return !is_member[mesh.elements.nodes[face.element][local]]; });
  });
  if (mesh.dimension() < 2 || nodes_on(mesh, faces).size() < members.size()) return std::nullopt;
  return spans_of_faces(mesh, faces);
}

Spans spans_of_nodes(const Mesh& mesh, std::span<const Index> members) {
  if (members.size() < 2 || size_of(members) == mesh.nodes.size()) return one_span(members);
  return spans_on_exterior(mesh, members).value_or(one_span(members));
}

// Offers `takes` each element that has only members, and if it declines, such faces and edges.
// Returns by element whether it was taken whole.
std::vector<bool> offer_parts(const Mesh& mesh, std::span<const Index> members,
                              const PartTest& takes) {
  const std::vector<bool> is_member = marked(members, mesh.nodes.size());
  const std::vector<std::vector<Side>> sides = sides_by_basis(mesh);
  const std::vector<std::vector<Edge>> edges = edges_by_basis(mesh);
  std::vector<std::vector<int>> wholes;
  for (const Basis& basis : mesh.bases) wholes.push_back(first_indices(basis.node_count()));
  std::vector<bool> is_taken(mesh.elements.size());
  std::vector<Index> nodes;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const std::span<const Index> own = mesh.elements.nodes[element];
    if (std::ranges::none_of(own, [&](Index node) { return is_member[node]; })) continue;
    check_interrupt();
    const auto offer = [&](int dimension, std::span<const int> locals) {
      nodes.clear();
      for (const int local : locals) {
        if (!is_member[own[local]]) return false;
        nodes.push_back(own[local]);
      }
      return takes({element, dimension, locals, nodes});
    };
    const Index basis = mesh.elements.bases[element];
    is_taken[element] = offer(mesh.bases[basis].dimension, wholes[basis]);
    if (is_taken[element]) continue;
    for (const Side& side : sides[basis]) {
      if (side.dimension == 2) offer(2, side.nodes);
    }
    for (const Edge& edge : edges[basis]) offer(1, edge.nodes);
  }
  return is_taken;
}

// 1 if they lie in a line, 2 if in a plane, and so on.
int dimension_spanned(const Mesh& mesh, std::span<const Index> nodes) {
  std::vector<Point> offsets;
  for (const Index node : nodes) offsets.push_back(mesh.position(node) - mesh.position(nodes[0]));
  double extent = 0;
  for (int dimension = 0; dimension < 3 && !offsets.empty(); ++dimension) {
    const Point longest = std::ranges::max(offsets, {}, length);
    extent = std::max(extent, length(longest));
    if (length(longest) <= 1e-6 * extent) return dimension;
    for (Point& offset : offsets) offset = offset - dot(offset, unit(longest)) * unit(longest);
  }
  return 3;
}

}  // namespace

Spans spans_among(const Mesh& mesh, std::span<const Index> members,
                  std::span<const PartTest> tests) {
  if (tests.empty()) return one_span(members);
  Spans spans;
  Index count = 0;
  const auto add = [&](std::span<const Index> nodes) {
    ++count;
    for (const Index node : nodes) spans.push_back({node, count});
  };
  const std::vector<bool> is_whole = offer_parts(mesh, members, [&](const ElementPart& part) {
    if (!std::ranges::all_of(tests, [&](const PartTest& test) { return test(part); })) return false;
    if (part.dimension < mesh.basis_of(part.element).dimension) add(part.nodes);
    return true;
  });

  // Whole elements need spans of their own only at their rim. One serves all that lies inside.
  std::vector<bool> is_at_rim(mesh.nodes.size());
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (is_whole[element]) continue;
    for (const Index node : mesh.elements.nodes[element]) is_at_rim[node] = true;
  }
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const std::span<const Index> nodes = mesh.elements.nodes[element];
    if (is_whole[element] &&
        std::ranges::any_of(nodes, [&](Index node) { return is_at_rim[node]; }))
      add(nodes);
  }
  for (const Index node : members) {
    if (!is_at_rim[node]) spans.push_back({node, 0});
  }
  return ascending(std::move(spans));
}

PartTest within(Spans spans) {
  return [spans = std::move(spans)](const ElementPart& part) {
    return std::ranges::any_of(spans_at(spans, part.nodes[0]), [&](SpanNode first) {
      return std::ranges::all_of(part.nodes, [&](Index node) {
        return std::binary_search(spans.begin(), spans.end(), SpanNode{node, first.span});
      });
    });
  };
}

// A chord has fewer dimensions than the members span, and does not leave an exterior that they lie
// on. Nor does it just bridge the gap between flat pieces, which meet the condition throughout.
PartTest meeting(const Mesh& mesh, std::span<const Index> members, const Expression& condition) {
  const auto meets = [&mesh, condition](const ElementPart& part) {
    Point sum{};
    for (const Index node : part.nodes) sum = sum + mesh.position(node);
    return !mesh.system_of(part.element).is_cartesian() ||
           condition(1.0 / size_of(part.nodes) * sum) != 0;
  };
  const int spanned = dimension_spanned(mesh, members);
  std::vector<bool> is_on_flat(mesh.nodes.size());
  bool are_all_met = true;
  offer_parts(mesh, members, [&](const ElementPart& part) {
    const bool is_met = meets(part);
    are_all_met = are_all_met && is_met;
    if (!is_met || part.dimension < spanned - 1) return is_met;
    for (const Index node : part.nodes) is_on_flat[node] = true;
    return true;
  });
  if (are_all_met) return [](const ElementPart&) { return true; };
  const PartTest keeps_to_exterior =
      within(spans_on_exterior(mesh, members).value_or(one_span(members)));
  return [=](const ElementPart& part) {
    return meets(part) ||
           (part.dimension < spanned && keeps_to_exterior(part) &&
            !std::ranges::all_of(part.nodes, [&](Index node) { return is_on_flat[node]; }));
  };
}

bool mirrors_faces(const Mesh& mesh, const std::string& group) {
  return mesh.face_groups.contains(group) &&
         nodes_on(mesh, mesh.face_groups.at(group)) == ascending(mesh.node_groups.at(group));
}

bool mirrors_elements(const Mesh& mesh, const std::string& group) {
  return mesh.element_groups.contains(group) &&
         ascending(nodes_of(mesh, mesh.element_groups.at(group))) ==
             ascending(mesh.node_groups.at(group));
}

Spans spans_of_group(const Mesh& mesh, const std::string& group) {
  if (mesh.node_spans.contains(group)) return mesh.node_spans.at(group);
  const std::vector<Index>& members = mesh.node_groups.at(group);
  if (mirrors_elements(mesh, group)) {
    const PartTest is_inside = [among =
                                    marked(mesh.element_groups.at(group), mesh.elements.size())](
                                   const ElementPart& part) { return among[part.element]; };
    return spans_among(mesh, members, {&is_inside, 1});
  }
  return mirrors_faces(mesh, group) ? spans_of_faces(mesh, mesh.face_groups.at(group))
                                    : spans_of_nodes(mesh, members);
}

Spans spans_of_list(const Mesh& mesh, std::string_view list) {
  const NodeList items = node_list(mesh, list);
  Spans spans = spans_of_nodes(mesh, ascending(items.numbered));
  for (const std::string& name : items.names) {
    spans =
        united(std::move(spans), mesh.node_groups.contains(name) ? spans_of_group(mesh, name)
                                 : name == "boundary" ? spans_of_faces(mesh, exterior_sides(mesh))
                                                      : one_span(select_nodes(mesh, name)));
  }
  return spans;
}

Spans united(Spans first, const Spans& second) {
  const Index offset = first.empty() ? 0 : std::ranges::max(first, {}, &SpanNode::span).span + 1;
  for (const auto [node, span] : second) first.push_back({node, span + offset});
  std::inplace_merge(first.begin(), first.end() - std::ssize(second), first.end());
  return first;
}

bool add_between(Spans& spans, const std::array<Index, 2>& ends, Index node) {
  Spans shared;
  std::ranges::set_intersection(spans_at(spans, ends[0]), spans_at(spans, ends[1]),
                                std::back_inserter(shared), {}, &SpanNode::span, &SpanNode::span);
  for (const SpanNode end : shared) spans.push_back({node, end.span});
  return !shared.empty();
}

void follow_nodes(Spans& spans, const NewOfOld& new_of_old) {
  for (SpanNode& entry : spans) entry.node = new_of_old[entry.node];
  std::erase_if(spans, [](SpanNode entry) { return entry.node == no_index; });
  spans = ascending(std::move(spans));
}

}  // namespace femish
