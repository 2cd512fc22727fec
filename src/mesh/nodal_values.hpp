#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// Fibre angles or field variables at some of a mesh's nodes.
struct NodalValues {
  Array<Index> numbers;
  std::vector<NodalVariable> variables;
};

/// Those of the nodes that have any of the variables.
NodalValues values_at(const Nodes& nodes, std::span<const Index> chosen,
                      std::span<const NodalVariable> variables);

/// Gives the listed nodes these values, as variables `first`, `first + 1` and so on of a kind.
/// Other nodes keep what they had.
void set_values(Nodes& nodes, Variable::Kind kind, int first, const NodalValues& values);

/// Keeps only the first `count` fibre angles or field variables.
void keep_variables(Mesh& mesh, Variable::Kind kind, int count);

}  // namespace femish
