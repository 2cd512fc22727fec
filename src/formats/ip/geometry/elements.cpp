#include <fmt/core.h>

#include <algorithm>

#include "core/ascending.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "formats/ip/node_lists.hpp"
#include "formats/ip/record_numbers.hpp"
#include "mesh/editing/rearrange.hpp"

namespace femish {
namespace {

void require_same_shape(const Mesh& mesh, const ElementRecord& record, Index basis) {
  const Basis& own = mesh.bases[record.coordinates[0].basis];
  if (mesh.bases[basis].dimension == own.dimension &&
      mesh.bases[basis].simplex_dimension == own.simplex_dimension)
    return;
  throw Error(
      fmt::format("Basis {} does not have the shape of element {}", basis + 1, record.number))
      .to_fix(fmt::format("choose a {}-D basis of the same family as basis {}", own.dimension,
                          record.coordinates[0].basis + 1));
}

// The questions about each element of an .ipelem, after its number.
class ElementQuestions {
 public:
  ElementQuestions(Dialogue& dialogue, const Mesh& mesh, int region, Index node_offset)
      : dialogue_(dialogue),
        mesh_(mesh),
        system_(mesh.regions[region]),
        lists_(dialogue, mesh, region, node_offset) {
    for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
      coordinates_.push_back(Variable::coordinate(axis));
      basis_labels_.push_back(
          fmt::format("The basis function type for geometric variable {} is", axis + 1));
    }
    for (const Basis& basis : mesh.bases) node_counts_.push_back(basis.node_count());
  }

  // There is a node list for every basis of the element's dimension and of one of its families.
  void ask(ElementRecord& record, bool is_new) {
    ask_system();
    ask_bases(record);
    record.nodes.resize(mesh_.bases.size());
    const Index own = record.coordinates[0].basis;
    bool is_first = true;
    for (Index basis = 0; basis < size_of(mesh_.bases); ++basis) {
      const Basis& candidate = mesh_.bases[basis];
      const bool is_used = any_basis(record, [&](Index used) { return used == basis; });
      const bool is_kin = any_basis(record, [&](Index used) {
        return mesh_.bases[used].is_tensor_product() == candidate.is_tensor_product();
      });
      if (!candidate.has_nodes() || candidate.dimension != mesh_.bases[own].dimension || !is_kin)
        continue;
      if (!is_new && record.nodes[basis].empty())
        record.nodes[basis] = list_to_write(record, basis);
      lists_.ask_nodes(record, basis, is_first,
                       is_used ? Manner{.needs_answer = is_first} : if_more);
      if (is_used) lists_.ask_versions(record, basis, coordinates_);
      is_first = false;
    }
  }

 private:
  template <class Test>
  bool any_basis(const ElementRecord& record, Test test) const {
    return std::any_of(coordinates_.begin(), coordinates_.end(),
                       [&](Variable axis) { return test(record[axis].basis); });
  }

  // cm wants a list even for a basis that nothing uses. Each place takes the nearest node.
  std::vector<Index> list_to_write(const ElementRecord& record, Index basis) const {
    const Basis& own = mesh_.bases[record.coordinates[0].basis];
    const std::vector<Index>& nodes = record.nodes[record.coordinates[0].basis];
    if (node_counts_[basis] == size_of(nodes)) return nodes;
    const std::vector<LocalPlace> places = local_places(own);
    std::vector<Index> list;
    for (const LocalPlace& place : local_places(mesh_.bases[basis])) {
      const auto distance = [&](const LocalPlace& candidate) {
        const Xi offset = xi_of(own, candidate) - xi_of(mesh_.bases[basis], place);
        return dot(offset, offset);
      };
      const auto nearest =
          std::min_element(places.begin(), places.end(),
                           [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
      list.push_back(nodes[nearest - places.begin()]);
    }
    return list;
  }

  void ask_system() {
    Index count = mesh_.nodes.coordinate_count;
    dialogue_.ask({.label = "The number of geometric Xj-coordinates is",
                   .fallback = count,
                   .least = count,
                   .most = count,
                   .manner = if_present},
                  count);
    if (system_.dependent_kind == 0) return;
    auto kind = static_cast<Index>(system_.kind);
    dialogue_.ask({.label = "The coordinate system is",
                   .fallback = kind,
                   .least = 1,
                   .most = 5,
                   .manner = if_present},
                  kind);
    if (kind != static_cast<Index>(system_.kind))
      throw not_implemented("Giving an element another coordinate system than its region's");
  }

  void ask_bases(ElementRecord& record) {
    for (const Variable axis : coordinates_) {
      Index& basis = record[axis].basis;
      Index& previous = previous_bases_[axis.component];
      previous = basis =
          ask_basis_number(dialogue_, mesh_, basis_labels_[axis.component], basis, previous);
      require_same_shape(mesh_, record, basis);
    }
    const int dimension = mesh_.bases[record.coordinates[0].basis].dimension;
    if (dimension > size_of(coordinates_)) {
      throw Error(fmt::format("A {}-D element cannot lie in {} coordinates", dimension,
                              coordinates_.size()))
          .to_fix("choose another basis, or define more coordinates");
    }
  }

  Dialogue& dialogue_;
  const Mesh& mesh_;
  const CoordinateSystem& system_;
  NodeListQuestions lists_;
  std::vector<Variable> coordinates_;
  std::vector<std::string> basis_labels_;
  std::vector<Index> node_counts_;
  std::array<Index, 3> previous_bases_{};
};

std::string basis_label(Variable variable) {
  if (variable.kind == Variable::Kind::field) {
    return fmt::format("The basis function type for field variable {} is", variable.component + 1);
  }
  return fmt::format("The basis function type for the {} angle is",
                     std::array{"fibre", "imbrication", "sheet"}[variable.component]);
}

// Unless the file says otherwise, a variable takes the basis and versions of the geometry.
void ask_element_variables(Dialogue& dialogue, const Mesh& mesh,
                           std::span<const Variable> variables, NodeListQuestions& lists,
                           bool is_writing, ElementRecord& record) {
  const Index own = record.coordinates[0].basis;
  std::vector<Index> bases;
  for (const Variable variable : variables) {
    const Index basis =
        ask_basis_number(dialogue, mesh, basis_label(variable), record[variable].basis, own);
    require_same_shape(mesh, record, basis);
    if (!is_writing) {
      const Interpolation& model =
          record.coordinates[variable.component < mesh.nodes.coordinate_count ? variable.component
                                                                              : 0];
      const bool has_like_nodes = mesh.bases[basis].node_count() == size_of(model.versions);
      record[variable] = {basis, has_like_nodes ? model.versions : std::vector<Index>()};
    }
    bases.push_back(basis);
  }

  record.nodes.resize(mesh.bases.size());
  for (const Index basis : ascending(bases)) {
    if (record.nodes[basis].empty() &&
        mesh.bases[basis].node_count() == size_of(record.nodes[own])) {
      record.nodes[basis] = record.nodes[own];
    }
    const std::vector<Index> geometry = record.nodes[own];
    lists.ask_nodes(record, basis, /*is_first=*/false, {});
    if (record.nodes[own] != geometry) {
      throw Error(fmt::format("These are not the nodes that element {} has for basis {}",
                              record.number, basis + 1))
          .because("The geometry shares this list, and would change with it.")
          .to_fix("use the file that goes with these elements, or leave the list blank");
    }
    lists.ask_versions(record, basis, variables);
    for (const Variable variable : variables) {
      if (mesh.nodes[variable].version_starts.empty()) record[variable].versions.clear();
    }
  }
}

}  // namespace

void elements_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, Elements& elements,
                       Index node_offset) {
  RecordNumbers records(dialogue, "Element number", 5);
  Array<Index> numbers = elements.numbers;
  Index count = elements.size();
  dialogue.ask({.label = "The number of elements is", .width = 5}, count);
  ElementQuestions questions(dialogue, mesh, region, node_offset);
  ElementRecord record;
  for (Index element = 0; element < count; ++element) {
    records.ask(numbers, element);
    const bool is_new = element == elements.size();
    if (is_new) {
      for (std::vector<Index>& list : record.nodes) list.clear();
      for (Interpolation& coordinate : record.coordinates) coordinate.versions.clear();
      record.number = numbers[element];
    } else {
      record = elements.record(element);
    }
    questions.ask(record, is_new);
    if (is_new) elements.push_back(record);
  }
  if (!records.in_order()) elements = picked(elements, ascending_order(elements.numbers));
}

void element_variables_dialogue(Dialogue& dialogue, const Mesh& mesh, Variable::Kind kind,
                                bool is_writing, std::vector<ElementRecord>& records) {
  // A field that is given by element has no interpolation.
  std::vector<Variable> variables = mesh.nodes.variables();
  std::erase_if(variables, [&](Variable variable) {
    return variable.kind != kind ||
           (mesh.elements.has(variable) && !mesh.elements[variable].constants.empty());
  });
  std::vector<Index> known;
  Array<Index> numbers;
  for (ElementRecord& record : records) {
    known.push_back(record.number);
    const auto is_interpolated = [&](Variable variable) {
      return record[variable].basis != no_index;
    };
    if (is_writing && std::all_of(variables.begin(), variables.end(), is_interpolated))
      numbers.push_back(record.number);
  }

  RecordNumbers record_numbers(dialogue, "Element number", 5, known);
  Index count = size_of(numbers);
  dialogue.ask({.label = "The number of elements is",
                .fallback = size_of(known),
                .width = 5,
                .fallback_width = 5},
               count);
  NodeListQuestions lists(dialogue, mesh, records.empty() ? 0 : records.front().region, 0);
  for (Index i = 0; i < count; ++i) {
    record_numbers.ask(numbers, i);
    ask_element_variables(dialogue, mesh, variables, lists, is_writing,
                          records[find_number(known, numbers[i])]);
  }
  if (count > 0 && count < size_of(known) && !is_writing) {
    dialogue.remark(
        fmt::format("The file covers only {} of the region's {} elements", count, known.size()));
  }
}

}  // namespace femish
