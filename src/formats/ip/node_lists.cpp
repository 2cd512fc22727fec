#include "formats/ip/node_lists.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace femish {

NodeListQuestions::NodeListQuestions(Dialogue& dialogue, const Mesh& mesh, int region,
                                     Index node_offset)
    : dialogue_(dialogue), mesh_(mesh), region_(region), node_offset_(node_offset) {
  for (const Basis& basis : mesh.bases) {
    const Index count = node_counts_.emplace_back(basis.node_count());
    labels_.push_back(
        {fmt::format("Enter the {} numbers for basis {}", count, node_counts_.size()),
         fmt::format("Enter the {} global numbers for basis {}", count, node_counts_.size())});
  }
}

void NodeListQuestions::ask_nodes(ElementRecord& record, Index basis, bool is_first,
                                  Manner manner) {
  std::vector<Index>& list = record.nodes[basis];
  numbers_.resize(node_counts_[basis]);
  std::iota(numbers_.begin(), numbers_.end(), 1);  // for ;d
  for (std::size_t i = 0; i < list.size(); ++i) numbers_[i] = mesh_.nodes.numbers[list[i]];

  const ListQuestion question{labels_[basis][is_first ? 1 : 0], is_first ? "" : "prev", 5, manner};
  if (dialogue_.ask(question, numbers_) || manner.needs_answer) {
    list.clear();
    for (const Index number : numbers_) list.push_back(node_numbered(record, number));
  }
  for (Index lower = basis - 1; lower >= 0 && list.empty(); --lower) {
    if (record.nodes[lower].size() == numbers_.size()) list = record.nodes[lower];
  }
  if (list.empty() && !manner.optional) {
    throw Error(fmt::format("Element {} has no nodes for basis {}", record.number, basis + 1))
        .to_fix(fmt::format("give {} node numbers", numbers_.size()));
  }
}

Index NodeListQuestions::node_numbered(const ElementRecord& record, Index number_in_file) const {
  const Offset number = Offset{number_in_file} + node_offset_;
  const Index node = find_number(mesh_.nodes.numbers, static_cast<Index>(number));
  const bool exists = node != no_index && mesh_.nodes.numbers[node] == number;
  if (exists && mesh_.nodes.is_in(node, region_)) return node;
  throw Error(fmt::format("Node {} of element {} is not defined{}", number, record.number,
                          exists ? fmt::format(" in region {}", region_ + 1) : ""))
      .to_fix("correct the number, or define that node first");
}

void NodeListQuestions::ask_versions(ElementRecord& record, Index basis,
                                     std::span<const Variable> variables) {
  const auto is_versioned = [&](Variable variable) {
    return !mesh_.nodes[variable].version_starts.empty();
  };
  if (std::none_of(variables.begin(), variables.end(), is_versioned)) return;
  const std::vector<Index>& list = record.nodes[basis];
  for (auto node = list.begin(); node != list.end(); ++node) {
    for (const Variable variable : variables) {
      if (record[variable].basis != basis) continue;
      record[variable].versions.resize(list.size());
      Index& version = record[variable].versions[node - list.begin()];
      const int count = mesh_.nodes[variable].version_count(*node);
      if (version >= count) version = 0;
      if (count < 2) continue;
      const std::string label =
          fmt::format("The version number for occurrence {:2} of node {:5}, njj={} is",
                      std::count(list.begin(), node + 1, *node), mesh_.nodes.numbers[*node],
                      variable.component + 1);
      // A fibre or field has the geometry's version to fall back on.
      const bool is_geometry = variable.kind == Variable::Kind::coordinate;
      Index number = version + 1;
      dialogue_.ask({.label = label,
                     .fallback = is_geometry ? 1 : number,
                     .least = 1,
                     .width = 2,
                     .fallback_width = 2,
                     .manner = is_geometry ? Manner{} : if_present},
                    number);
      if (number > count) {
        throw Error(fmt::format("Node {} has no version {}", mesh_.nodes.numbers[*node], number))
            .to_fix(fmt::format("choose from 1 to {}, or give the node more versions", count));
      }
      version = number - 1;
    }
  }
}

Index ask_basis_number(Dialogue& dialogue, const Mesh& mesh, std::string_view label, Index present,
                       Index fallback) {
  Index number = present + 1;
  dialogue.ask({.label = label, .fallback = fallback + 1, .least = 1, .width = 2}, number);
  if (number > size_of(mesh.bases)) {
    throw Error(fmt::format("Basis {} is not defined", number))
        .to_fix("add it with: fem define;add bases;r;NAME");
  }
  if (!mesh.bases[number - 1].has_nodes()) {
    throw Error(fmt::format("Basis {} has no nodes, so it cannot interpolate this", number))
        .to_fix("choose another");
  }
  return number - 1;
}

void require_basis_fits(const Mesh& mesh, std::span<const Index> elements, Index basis) {
  const Basis& wanted = mesh.bases[basis];
  for (const Index element : elements) {
    const Basis& own = mesh.basis_of(element);
    if (wanted.dimension == own.dimension && wanted.simplex_dimension == own.simplex_dimension &&
        size_of(mesh.elements.nodes_for(basis, element)) == wanted.node_count())
      continue;
    throw Error(
        fmt::format("Basis {} does not fit element {}", basis + 1, mesh.elements.numbers[element]))
        .because("It needs the element's shape, and a list of its nodes in the .ipelem.")
        .to_fix(fmt::format("use basis {}", mesh.elements.bases[element] + 1));
  }
}

}  // namespace femish
