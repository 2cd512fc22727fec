#pragma once

#include <optional>
#include <vector>

#include "mesh/topology/topology.hpp"

namespace femish {

/// The mesh's faces with cm's numbers, less 1. It is workspace, built when a command needs it.
///
/// A face is a side of a 3-D element, known by its corners in order, and shared by at most two. One
/// that shrinks to a line has no number. Each 2-D element is a face too. Numbers are given out
/// region by region, then element by element.
class Faces {
 public:
  /// The `side` of a face that is a whole 2-D element.
  static constexpr int whole_element = -1;

  struct Face {
    ElementSide first;
    std::optional<ElementSide> second;
  };

  explicit Faces(const Mesh& mesh);

  Index size() const { return size_of(faces_); }
  const Face& operator[](Index face) const { return faces_[face]; }

  /// A 3-D element's by side, no_index for one that is collapsed; a 2-D element's own; or none.
  std::span<const Index> of_element(Index element) const { return of_element_[element]; }

 private:
  std::vector<Face> faces_;
  IndexLists of_element_;
};

}  // namespace femish
