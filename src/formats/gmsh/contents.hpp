#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/array.hpp"
#include "core/point.hpp"
#include "formats/gmsh/cell_types.hpp"
#include "formats/gmsh/scanner.hpp"

namespace femish::gmsh {

/// Gmsh numbers its entities, and its physical groups, apart in each dimension.
struct Label {
  int dimension;
  Offset tag;

  bool operator<(const Label& other) const {
    return dimension != other.dimension ? dimension < other.dimension : tag < other.tag;
  }
};

struct TaggedNode {
  Offset tag;
  Point position;
};

/// Cells of one type that lie in the same physical groups.
struct CellBlock {
  const CellType* type;
  std::vector<Offset> groups;
  Array<Offset> tags;
  Array<Index> nodes;  ///< places in Contents::nodes, cell by cell, in Gmsh's order

  std::span<const Index> nodes_of(Index cell) const {
    return std::span(nodes).subspan(Offset{cell} * type->node_count(), type->node_count());
  }
};

/// What a file holds, whatever its format.
struct Contents {
  Array<TaggedNode> nodes;  ///< by ascending tag
  std::vector<CellBlock> blocks;
  std::map<Label, std::string> group_names;
  int geometry_dimension = 0;   ///< of its highest entity; format 2.2 does not say
  bool is_partitioned = false;  ///< so the file may hold one part alone

  /// Format 2.2 lists a cell once for each of its physical groups.
  bool may_repeat_cells = false;
};

Contents read_contents(Scanner& scanner, const Warn& warn);

}  // namespace femish::gmsh
