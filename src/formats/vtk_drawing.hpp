#pragma once

#include <string>
#include <vector>

#include "formats/vtk.hpp"

namespace femish {

/// A mesh as VTK's points and cells.
struct VtkDrawing {
  struct Quantity {
    std::string name;
    int width = 1;
  };

  /// What each point holds, starting with its position. NaN where a quantity is not defined.
  std::vector<Quantity> quantities;
  std::size_t width = 0;
  std::vector<double> rows;  ///< `width` numbers for each point

  IndexLists cells;  ///< the points of each element
  std::vector<int> cell_types;

  Index point_count() const { return static_cast<Index>(rows.size() / width); }
  std::span<const double> row(Index point) const { return {&rows[point * width], width}; }
};

VtkDrawing draw(const VtkSubject& subject);

}  // namespace femish
