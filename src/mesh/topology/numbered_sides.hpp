#pragma once

#include <optional>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// What a number means in a list of faces. In a 3-D mesh it is cm's face number. The sides of a 2-D
/// mesh are lines, so there it is cm's line number. A 1-D mesh has none. These count from 0.
class NumberedSides {
 public:
  explicit NumberedSides(const Mesh& mesh);

  Index size() const { return size_of(firsts_); }

  /// As its first element has it; nothing if the number belongs to an element of lower dimension.
  const std::optional<ElementSide>& operator[](Index number) const { return firsts_[number]; }

  /// no_index if the side is collapsed, or is not of the mesh's highest dimension.
  Index number_of(ElementSide side) const;

  /// Those that are sides, by number.
  std::vector<ElementSide> all() const;

 private:
  std::vector<std::optional<ElementSide>> firsts_;
  IndexLists of_element_;
};

}  // namespace femish
