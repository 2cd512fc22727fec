#include "mesh/editing/refine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/editing/rearrange.hpp"
#include "mesh/editing/refine_element.hpp"
#include "mesh/editing/refine_hanging.hpp"
#include "mesh/geometry/scale_factors.hpp"
#include "mesh/spans.hpp"

namespace femish {
namespace {

constexpr Index last_number = std::numeric_limits<Index>::max();

// Up to this many it is worth making a mesh that will not fit, to give its exact size.
constexpr double many_children = 1e5;

void check_can_split(const Mesh& mesh, Index element, const Refinement& refinement) {
  const Basis& shape = mesh.basis_of(element);
  const auto place = [&] { return fmt::format("element {}", mesh.elements.numbers[element]); };
  mesh.elements.for_each_variable(mesh.nodes.coordinate_count, [&](Variable variable) {
    const Index used = mesh.elements.basis_for(variable, element);
    if (used == no_index || !mesh.bases[used].has_nodes()) return;
    const Basis& basis = mesh.bases[used];
    if (basis.collapse.exists()) {
      throw not_implemented("Refining sector and Hermite simplex elements")
          .at(place())
          .to_fix("close the apex with a tensor product that repeats a node, or leave it out");
    }
    if (basis.simplex_dimension != shape.simplex_dimension ||
        (basis.simplex_dimension > 0 && basis.simplex_dimension < basis.dimension)) {
      throw Error("Prisms, and elements whose bases differ in shape, cannot be refined")
          .at(place())
          .to_fix("choose the other elements with: elements LIST");
    }
  });
  const bool names_some =
      !refinement.directions.empty() && size_of(refinement.directions) < shape.dimension;
  if (shape.simplex_dimension > 0 && (names_some || refinement.at != 0.5)) {
    throw Error("A triangle or tetrahedron can only be split at the middle of every edge")
        .at(place())
        .to_fix("leave out xi and at");
  }
}

// A large mesh has at most about seven tetrahedra to a vertex, or two triangles. Any box has the
// nodes of one corner, and of the edges from there.
double fewest_nodes_each(const Basis& basis) {
  if (basis.family != nullptr) return 1 + basis.dimension * (basis.steps[0] - 1);
  double nodes = 1.0 / std::array{1, 1, 2, 7}[basis.simplex_dimension];
  for (int i = 0; i < basis.dimension; ++i) nodes *= basis.steps[i];
  return nodes;
}

// Refuses what cannot be done, or is too large, before any of the work.
void check(const Mesh& mesh, std::span<const Index> elements, const Refinement& refinement,
           const Foresee& foresee) {
  double added = 0;
  double nodes = 0;
  double bytes = 0;
  int dimension = 0;
  for (const Index element : elements) {
    check_can_split(mesh, element, refinement);
    const Basis& basis = mesh.basis_of(element);
    dimension = std::max(dimension, basis.dimension);
    const auto named = std::ranges::count_if(refinement.directions,
                                             [&](int along) { return along < basis.dimension; });
    const double cuts = basis.simplex_dimension > 0     ? basis.dimension
                        : refinement.directions.empty() ? 1
                                                        : static_cast<double>(named);
    const double children = std::exp2(cuts * refinement.times * refinement.times_each);
    added += children - 1;
    nodes += children * fewest_nodes_each(basis);
    bytes += children * (basis.has_slopes() ? 400 : 50) * std::exp2(basis.dimension);
  }
  for (const int direction : refinement.directions) {
    if (direction < dimension) continue;
    throw Error(fmt::format("These elements have no xi{} direction", direction + 1))
        .to_fix(fmt::format("give xi from 1 to {}", dimension));
  }
  if (added + mesh.elements.numbers.back() > last_number) {
    throw Error(fmt::format("Element numbers would pass {}", last_number))
        .to_fix("refine fewer times, or renumber the mesh");
  }
  try {
    if (added > many_children) foresee(counts_from(nodes, added + size_of(elements)));
  } catch (Error& error) {
    throw std::move(error).because("The refined elements need about that many, or more.");
  }
  require_memory(bytes);
}

// An element's children. The first keeps its place, and the others lie together.
struct Family {
  Index second = no_index;
  const SplitPattern* pattern = nullptr;  ///< null if the element is not split

  int size() const { return pattern == nullptr ? 1 : size_of(pattern->children); }
};

void extend_node_groups(Mesh& mesh, const std::vector<NodeRequest>& added) {
  for (auto& [name, members] : mesh.node_groups) {
    const std::vector<bool> holds = marked(members, mesh.nodes.size());
    Spans& spans = mesh.node_spans.at(name);
    for (Index i = 0; i < size_of(added); ++i) {
      const std::array<Index, 2>& ends = added[i].ends;
      if (holds[ends[0]] && holds[ends[1]] && add_between(spans, ends, mesh.nodes.size() + i))
        members.push_back(mesh.nodes.size() + i);
    }
  }
}

void extend_element_groups(Mesh& mesh, const std::vector<Family>& families) {
  for (auto& [name, members] : mesh.element_groups) {
    const Index old_count = size_of(members);
    for (Index i = 0; i < old_count; ++i) {
      const Family& family = families[members[i]];
      for (int child = 1; child < family.size(); ++child)
        members.push_back(family.second + child - 1);
    }
    std::sort(members.begin() + old_count, members.end());
  }
}

// Adds the sides of the children that make up the parent's.
void add_parts(ElementSide face, const Family& family, std::vector<ElementSide>& faces) {
  if (family.pattern == nullptr) return faces.push_back(face);
  for (int child = 0; child < family.size(); ++child) {
    const std::vector<int>& parent_sides = family.pattern->children[child].parent_sides;
    for (int side = 0; side < size_of(parent_sides); ++side) {
      if (parent_sides[side] == face.side)
        faces.push_back({child == 0 ? face.element : family.second + child - 1, side});
    }
  }
}

void split_face_groups(Mesh& mesh, const std::vector<Family>& families) {
  for (auto& [name, members] : mesh.face_groups) {
    std::vector<ElementSide> faces;
    for (const ElementSide face : members) add_parts(face, families[face.element], faces);
    if (std::is_sorted(members.begin(), members.end())) std::sort(faces.begin(), faces.end());
    members = std::move(faces);
  }
}

std::vector<bool> used_nodes(const Mesh& mesh) {
  std::vector<bool> is_used = marked(mesh.elements.nodes.items, mesh.nodes.size());
  for (const auto& list : mesh.elements.other_nodes) {
    for (const Index node : list.second) is_used[node] = true;
  }
  return is_used;
}

// Makes the passes over a list of elements: one direction, once.
class Refiner {
 public:
  Refiner(Mesh& mesh, const Refinement& refinement, const Warn& warn)
      : mesh_(mesh),
        refinement_(refinement),
        warn_(warn),
        next_node_number_(refinement.first_node_number.value_or(0) > 0
                              ? *refinement.first_node_number
                              : Offset{mesh.nodes.numbers.back()} + 1) {}

  /// Returns the list with each element's new children straight after it.
  std::vector<Index> split(std::span<const Index> elements, int direction, bool splits_simplices);

  std::vector<CutEdge> cut_edges() && { return std::move(cut_edges_); }

 private:
  void give_up_unit_factors(std::span<const Index> elements, int direction);
  std::vector<Index> new_node_numbers(Index count);
  void tidy_nodes(const std::vector<bool>& was_used);

  Mesh& mesh_;
  const Refinement& refinement_;
  const Warn& warn_;
  Offset next_node_number_;
  std::vector<CutEdge> cut_edges_;  ///< by node number, since indices may change between passes
};

// The old nodes keep their derivatives, which a child must then scale by its width.
void Refiner::give_up_unit_factors(std::span<const Index> elements, int direction) {
  for (Index number = 0; number < size_of(mesh_.bases); ++number) {
    Basis& basis = mesh_.bases[number];
    const auto uses = [&](Index element) { return uses_basis(mesh_.elements, element, number); };
    if (basis.scaling != Scaling::unit || basis.slopes[direction] == Slopes::none ||
        std::ranges::none_of(elements, uses)) {
      continue;
    }
    basis.scaling = Scaling::by_element;
    warn_(fmt::format(
        "The scale factors of basis {} are no longer unit\n"
        "To save the mesh in ip files, write its bases and lines as well as nodes and elements.",
        number + 1));
  }
}

std::vector<Index> Refiner::new_node_numbers(Index count) {
  std::vector<Index> numbers;
  for (; size_of(numbers) < count; ++next_node_number_) {
    if (next_node_number_ > last_number) {
      throw Error(fmt::format("Node numbers would pass {}", last_number))
          .to_fix("start them lower with: from NODE");
    }
    const auto number = static_cast<Index>(next_node_number_);
    if (find_number(mesh_.nodes.numbers, number) == no_index) numbers.push_back(number);
  }
  return numbers;
}

// Puts the nodes in order of number, less any that a cut off the middle has left behind.
void Refiner::tidy_nodes(const std::vector<bool>& was_used) {
  const std::vector<bool> is_used = used_nodes(mesh_);
  const auto& numbers = mesh_.nodes.numbers;
  const bool is_sorted = std::is_sorted(numbers.begin(), numbers.end());
  std::vector<Index> kept = is_sorted ? first_indices(size_of(numbers)) : ascending_order(numbers);
  std::erase_if(kept, [&](Index node) { return !is_used[node] && was_used[node]; });
  if (is_sorted && kept.size() == numbers.size()) return;
  NewOfOld new_of_old(numbers.size(), no_index);
  for (Index node = 0; node < size_of(kept); ++node) new_of_old[kept[node]] = node;
  replace_nodes(mesh_, picked(mesh_.nodes, kept), new_of_old);
}

std::vector<Index> Refiner::split(std::span<const Index> elements, int direction,
                                  bool splits_simplices) {
  give_up_unit_factors(elements, direction);
  const Index old_count = mesh_.elements.size();
  GrowingNodes nodes(mesh_);
  ElementSplitter splitter(mesh_, nodes, {direction, refinement_.at},
                           refinement_.zeroes_cross_derivatives);

  Elements children;
  std::vector<Index> first_children(old_count, no_index);
  std::vector<Index> later_children;
  std::vector<Family> families(old_count);
  std::vector<Index> listed;
  const std::size_t earlier_cuts = cut_edges_.size();
  for (const Index element : elements) {
    check_interrupt();
    listed.push_back(element);
    const Basis& basis = mesh_.basis_of(element);
    if (basis.simplex_dimension > 0 ? !splits_simplices : direction >= basis.dimension) continue;
    first_children[element] = children.size();
    families[element] = {old_count + size_of(later_children),
                         &splitter.pattern(mesh_.elements.bases[element])};
    for (ElementRecord& child : splitter.split(element, cut_edges_)) {
      if (children.size() > first_children[element]) {
        listed.push_back(old_count + size_of(later_children));
        later_children.push_back(children.size());
        child.number = mesh_.elements.numbers.back() + size_of(later_children);
      }
      children.push_back(child);
    }
  }

  Elements result;
  for (Index element = 0; element < old_count; ++element) {
    check_interrupt();
    const Index child = first_children[element];
    result.push_back(child == no_index ? mesh_.elements.record(element) : children.record(child));
  }
  for (const Index child : later_children) result.push_back(children.record(child));

  std::vector<bool> was_used = used_nodes(mesh_);
  extend_node_groups(mesh_, nodes.added());
  extend_element_groups(mesh_, families);
  split_face_groups(mesh_, families);
  mesh_.nodes = nodes.finished(new_node_numbers(size_of(nodes.added())));
  mesh_.elements = std::move(result);
  for (CutEdge& edge : std::span(cut_edges_).subspan(earlier_cuts)) {
    for (Index* node : {&edge.start, &edge.end, &edge.node}) *node = mesh_.nodes.numbers[*node];
    if (!edge.is_directed && edge.start > edge.end) std::swap(edge.start, edge.end);
  }
  was_used.resize(mesh_.nodes.size());
  tidy_nodes(was_used);
  update_scale_factors(mesh_);
  return listed;
}

}  // namespace

void refine(Mesh& mesh, std::span<const Index> elements, const Refinement& refinement,
            const Foresee& foresee, const Warn& warn) {
  std::vector<Index> listed = without_repeats(elements, mesh.elements.size());
  check(mesh, listed, refinement, foresee);
  if (!mesh.mapped_lines.empty())
    warn("Refinement renumbers the lines, so their mapping is dropped");
  mesh.mapped_lines.clear();
  mesh.grid.reset();

  std::vector<std::string> implied;
  for (const auto& group : mesh.node_groups) {
    if (mesh.node_spans.contains(group.first)) continue;
    mesh.node_spans.emplace(group.first, spans_of_group(mesh, group.first));
    implied.push_back(group.first);
  }

  Refiner refiner(mesh, refinement, warn);
  const std::vector<int> directions =
      refinement.directions.empty() ? std::vector{0} : refinement.directions;
  for (int round = 0; round < refinement.times; ++round) {
    for (const int direction : directions) {
      const Index old_count = mesh.elements.size();
      std::vector<Index> order = listed;
      for (int pass = 0; pass < refinement.times_each; ++pass)
        order = refiner.split(order, direction, direction == directions.front());
      for (Index child = old_count; child < mesh.elements.size(); ++child) listed.push_back(child);
    }
  }
  for (const std::string& group : implied) mesh.node_spans.erase(group);
  warn_of_hanging_nodes(mesh, std::move(refiner).cut_edges(), warn);
}

}  // namespace femish
