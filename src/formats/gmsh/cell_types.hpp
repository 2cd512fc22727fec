#pragma once

#include <string_view>
#include <vector>

#include "basis/basis.hpp"
#include "core/index.hpp"

namespace femish::gmsh {

/// One of Gmsh's element types.
struct CellType {
  int number;
  int dimension;
  int simplex_dimension;
  int degree;
  int corner_count;  ///< the corners come first among its nodes

  /// Its nodes in Gmsh's order, each as three digits: its steps along xi1, xi2 and xi3.
  std::string_view places;

  std::string_view shape;  ///< the name of its shape, unless its functions are Lagrange's

  int node_count() const { return (size_of(places) + 1) / 4; }
  Basis basis() const;

  /// For each local node of the basis, its place in Gmsh's order.
  std::vector<int> node_order() const;
};

/// Throws for a type that femish lacks, naming the Gmsh option that avoids it.
const CellType& cell_type(Offset number);

}  // namespace femish::gmsh
