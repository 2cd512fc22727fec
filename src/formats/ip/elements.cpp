#include <fmt/core.h>

#include <numeric>

#include "formats/ip/geometry_files.hpp"
#include "formats/ip/record_numbers.hpp"
#include "mesh/rearrange.hpp"

namespace femish {
namespace {

// The questions about each element, after its number.
class ElementQuestions {
 public:
  ElementQuestions(Dialogue& dialogue, const Mesh& mesh, Elements& elements, Index node_offset)
      : dialogue_(dialogue), mesh_(mesh), elements_(elements), node_offset_(node_offset) {
    for (int axis = 1; axis <= mesh.nodes.coordinate_count; ++axis) {
      basis_labels_.push_back(
          fmt::format("The basis function type for geometric variable {} is", axis));
    }
  }

  void ask(Index element) {
    const bool is_new = element == size_of(elements_.bases);
    if (is_new) elements_.bases.push_back(0);
    ask_basis(element);

    // There is a node list for every basis of the element's dimension and family.
    const Basis& own = basis_of(element);
    lists_.assign(mesh_.bases.size(), {});
    bool first = true;
    for (Index basis = 0; basis < size_of(mesh_.bases); ++basis) {
      if (mesh_.bases[basis].dimension != own.dimension || mesh_.bases[basis].shape != own.shape) {
        continue;
      }
      if (is_new || present_list(element, basis)) ask_list(element, basis, first);
      first = false;
    }
    if (is_new) keep_lists(element);
  }

 private:
  const Basis& basis_of(Index element) const { return mesh_.bases[elements_.bases[element]]; }

  void ask_basis(Index element) {
    Index count = mesh_.nodes.coordinate_count;
    dialogue_.ask({.label = "The number of geometric Xj-coordinates is",
                   .fallback = count,
                   .least = count,
                   .most = count,
                   .manner = if_present},
                  count);
    for (int axis = 0; axis < count; ++axis) {
      Index number = elements_.bases[element] + 1;
      dialogue_.ask({.label = basis_labels_[axis],
                     .fallback = element > 0 ? elements_.bases[element - 1] + 1 : 1,
                     .least = 1,
                     .width = 2},
                    number);
      if (number > size_of(mesh_.bases)) {
        throw Error(fmt::format("Basis {} is not defined", number))
            .to_fix("add it with: fem define;add bases;r;NAME");
      }
      if (axis == 0) elements_.bases[element] = number - 1;
      if (!mesh_.bases[number - 1].interpolates_like(basis_of(element))) {
        throw not_implemented("Interpolating each coordinate differently");
      }
    }
    if (basis_of(element).dimension > count) {
      throw Error(fmt::format("A {}-D element cannot lie in {} coordinates",
                              basis_of(element).dimension, count))
          .to_fix("choose another basis, or define more coordinates");
    }
  }

  // False for a basis that was added after the element, and so has no list.
  bool present_list(Index element, Index basis) {
    if (const auto other = elements_.other_nodes.find({element, basis});
        other != elements_.other_nodes.end()) {
      lists_[basis] = other->second;
    } else if (mesh_.bases[basis].node_count() == basis_of(element).node_count()) {
      lists_[basis].assign(elements_.nodes[element].begin(), elements_.nodes[element].end());
    }
    return !lists_[basis].empty();
  }

  void ask_list(Index element, Index basis, bool first) {
    std::vector<Index>& list = lists_[basis];
    std::vector<Index> numbers(mesh_.bases[basis].node_count());
    for (std::size_t i = 0; i < list.size(); ++i) numbers[i] = mesh_.nodes.numbers[list[i]];

    const bool is_own = basis == elements_.bases[element];
    const std::string label = fmt::format("Enter the {} {}numbers for basis {}", numbers.size(),
                                          first ? "global " : "", basis + 1);
    const Manner manner = is_own ? Manner{.needs_answer = first} : if_present;
    if (list.empty() && is_own && first) std::iota(numbers.begin(), numbers.end(), 1);  // for ;d
    if (dialogue_.ask(ListQuestion{label, first ? "" : "prev", 5, manner}, numbers) ||
        (is_own && first)) {
      list.clear();
      for (const Index number : numbers) list.push_back(node_numbered(element, number));
      return;
    }
    // A blank answer copies the nearest lower basis that has as many nodes.
    for (Index lower = basis - 1; lower >= 0 && list.empty(); --lower) {
      if (lists_[lower].size() == numbers.size()) list = lists_[lower];
    }
    if (list.empty() && is_own) {
      throw Error(fmt::format("Element {} has no nodes", elements_.numbers[element]))
          .to_fix(fmt::format("give {} node numbers", numbers.size()));
    }
  }

  Index node_numbered(Index element, Index number_in_file) const {
    const Offset number = Offset{number_in_file} + node_offset_;
    const Index node = find_number(mesh_.nodes.numbers, static_cast<Index>(number));
    if (node != no_index && mesh_.nodes.numbers[node] == number) return node;
    throw Error(
        fmt::format("Node {} of element {} is not defined", number, elements_.numbers[element]))
        .to_fix("correct the number, or define that node first");
  }

  void keep_lists(Index element) {
    const std::vector<Index>& own = lists_[elements_.bases[element]];
    elements_.nodes.push_back(own);
    for (Index basis = 0; basis < size_of(lists_); ++basis) {
      if (!lists_[basis].empty() && lists_[basis] != own) {
        elements_.other_nodes[{element, basis}] = lists_[basis];
      }
    }
  }

  Dialogue& dialogue_;
  const Mesh& mesh_;
  Elements& elements_;
  Index node_offset_;
  std::vector<std::string> basis_labels_;
  std::vector<std::vector<Index>> lists_;  ///< the current element's nodes, by basis
};

}  // namespace

void elements_dialogue(Dialogue& dialogue, const Mesh& mesh, Elements& elements,
                       Index node_offset) {
  RecordNumbers numbers(dialogue, "Element number", 5);
  Index count = elements.size();
  dialogue.ask({.label = "The number of elements is", .width = 5}, count);
  ElementQuestions questions(dialogue, mesh, elements, node_offset);
  for (Index element = 0; element < count; ++element) {
    numbers.ask(elements.numbers, element);
    questions.ask(element);
  }
  if (!numbers.in_order()) elements = picked(elements, ascending_order(elements.numbers));
}

}  // namespace femish
