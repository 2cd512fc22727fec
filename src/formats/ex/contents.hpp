#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/ex/headers.hpp"

namespace femish::ex {

/// Where a node or element begins in its file.
struct Origin {
  TextFile* file;
  TextFile::Position position;

  std::string place() const {
    file->return_to(position);
    return file->place();
  }
};

/// All that some EX files say, before anything is looked up. A node or element may have several
/// entries, each with some of its fields.
struct Contents {
  struct Node {
    Index number;
    Index header;
    Offset first_real;
    Origin origin;
  };

  struct Element {
    Index number;
    int dimension;
    Index header;
    Offset first_real;           ///< its values, then its scale factors
    Offset first_integer;        ///< its nodes
    std::array<Index, 6> sides;  ///< the file's numbers for its faces or lines; 0 for none
    Origin origin;
  };

  /// First and last numbers.
  using Ranges = std::vector<std::pair<Offset, Offset>>;

  /// Each by dimension, with the nodes at 0.
  struct Group {
    std::array<Ranges, 4> members;
    std::array<Ranges, 4> sides;  ///< those that version 1 numbers as lines or faces
  };

  const FieldDeclaration& geometry_field() const { return fields.declared[geometry]; }

  Fields fields;
  int geometry = 0;  ///< the field chosen for it, once all the files are read
  std::vector<NodeHeader> node_headers;
  std::vector<ElementHeader> element_headers;
  std::vector<Node> nodes;
  std::vector<Element> elements;            ///< those with fields, so not mere lines and faces
  std::array<std::vector<Index>, 4> sides;  ///< the numbers of the others, by dimension
  std::array<bool, 4> is_numbered_apart{};  ///< whether elements are, from sides of their dimension
  std::vector<double> reals;
  std::vector<Index> integers;
  std::map<std::string, Group> groups;
  std::optional<std::string> region;
};

/// Adds one file's contents.
void read_contents(TextFile& file, Contents& contents, const Warn& warn);

}  // namespace femish::ex
