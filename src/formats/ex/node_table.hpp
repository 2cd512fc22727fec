#pragma once

#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "formats/ex/contents.hpp"
#include "mesh/mesh.hpp"

namespace femish::ex {

/// A multiple of one of a node's values.
struct Share {
  Index node;
  int slot;
  int version;
  double weight = 1;

  bool operator==(const Share&) const = default;
  bool operator<(const Share& other) const {
    return std::tie(node, slot, version, weight) <
           std::tie(other.node, other.slot, other.version, other.weight);
  }
};

/// A sum of them. An empty one is zero.
using Blend = std::vector<Share>;

/// The files' nodes by ascending number, and their fields as a mesh's variables.
class NodeTable {
 public:
  NodeTable(const Contents& contents, const Warn& warn);

  const FieldDeclaration& coordinates() const { return contents_.geometry_field(); }
  Variable variable_for(Component component) const;
  std::span<const Index> numbers() const { return numbers_; }

  /// The value that a term names. Throws if the node lacks it.
  Share share_of(Index node, Component component, const Term& term);

  /// The node that hangs between others with this value. A new one is numbered after them all.
  Index hanging_node(const Blend& value);

  /// The version of a node that holds these parameters in order, apart from those that are zero.
  /// A mesh cannot mix versions, or reorder or sum derivatives, so if no version does, one is
  /// added.
  int version_for(Index node, Component component, const std::vector<Blend>& parameters);

  /// Whether the files give the node nothing for this slot, which is then zero.
  bool lacks(Index node, Component component, int slot) const;

  /// Warns of the nodes and versions that were added.
  void report(const Warn& warn) const;

  Nodes nodes() const;

 private:
  struct Values {
    const NodeLayout* layout = nullptr;  ///< null where the component is not defined
    const double* first = nullptr;

    /// A slot with fewer versions than the node gives its first to the rest.
    int version_of(int slot, int version) const {
      return version < layout->slots[slot].version_count ? version : 0;
    }
    double at(int slot, int version) const;
  };

  struct Column {
    std::vector<Values> values;  ///< by node, as far as the files go
    std::map<Index, std::vector<std::vector<Blend>>> added_versions;

    Values at(Index node) const { return node < size_of(values) ? values[node] : Values(); }
  };

  void assign_variables(const Warn& warn);
  void gather(const Warn& warn);
  NodalVariable nodal_variable(const Column& column) const;

  const Contents& contents_;
  std::map<int, Variable> first_variables_;  ///< by field
  std::vector<Index> numbers_;
  std::map<Component, Column> columns_;
  std::map<Blend, Index> hanging_nodes_;
};

}  // namespace femish::ex
