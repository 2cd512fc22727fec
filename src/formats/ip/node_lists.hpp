#pragma once

#include <string>
#include <vector>

#include "core/text/dialogue.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// The node lists and version numbers of an element, as an .ipelem, .ipelfb or .ipelfd asks for
/// them.
class NodeListQuestions {
 public:
  NodeListQuestions(Dialogue& dialogue, const Mesh& mesh, int region, Index node_offset);

  /// Asks for the element's nodes in one basis. A blank answer keeps the list that the record has,
  /// or copies that of the nearest lower basis with as many nodes. `is_first` picks the wording.
  void ask_nodes(ElementRecord& record, Index basis, bool is_first, Manner manner);

  /// Asks which version each of these variables takes, at each node that has several of it.
  void ask_versions(ElementRecord& record, Index basis, std::span<const Variable> variables);

 private:
  Index node_numbered(const ElementRecord& record, Index number_in_file) const;

  Dialogue& dialogue_;
  const Mesh& mesh_;
  int region_;
  Index node_offset_;
  std::vector<Index> node_counts_;
  std::vector<std::array<std::string, 2>> labels_;  ///< by basis: as a later list, and as the first
  std::vector<Index> numbers_;
};

/// Asks for a basis's number, and checks that it exists and has nodes.
Index ask_basis_number(Dialogue& dialogue, const Mesh& mesh, std::string_view label, Index present,
                       Index fallback);

/// Throws unless each element has the basis's shape, and a list of as many nodes.
void require_basis_fits(const Mesh& mesh, std::span<const Index> elements, Index basis);

}  // namespace femish
