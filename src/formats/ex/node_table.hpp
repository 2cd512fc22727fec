#pragma once

#include <map>
#include <span>
#include <vector>

#include "formats/ex/contents.hpp"
#include "mesh/mesh.hpp"

namespace femish::ex {

/// The files' nodes by ascending number, and their fields as a mesh's variables.
class NodeTable {
 public:
  NodeTable(const Contents& contents, const Warn& warn);

  const FieldDeclaration& coordinates() const { return contents_.fields[coordinate_field_]; }
  Variable variable_for(Component component) const;
  std::span<const Index> numbers() const { return numbers_; }

  /// The version of a node that holds these parameters in order, apart from those that are zero.
  /// A mesh cannot mix versions or reorder derivatives, so if no version does, one is added.
  int version_for(Index node, Component component, std::span<const ParameterSource> parameters);

  /// Of the nodes that gained a version.
  std::vector<Index> extended_numbers() const;

  Nodes nodes() const;

 private:
  struct Values {
    const NodeLayout* layout = nullptr;  ///< null where the component is not defined
    const double* first = nullptr;
  };

  /// For each slot of an added version, its place among the node's values, or -1 for zero.
  using Picks = std::vector<Offset>;

  struct Column {
    std::vector<Values> values;  ///< by node
    std::map<Index, std::vector<Picks>> added_versions;
  };

  void assign_variables(const Warn& warn);
  void gather(const Warn& warn);
  Offset place_of(Index node, const NodeLayout& layout, const ParameterSource& source) const;
  NodalVariable nodal_variable(const Column& column) const;

  const Contents& contents_;
  int coordinate_field_ = -1;
  std::vector<Variable> first_variables_;  ///< by field
  std::vector<Index> numbers_;
  std::map<Component, Column> columns_;
};

}  // namespace femish::ex
