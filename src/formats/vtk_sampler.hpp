#pragma once

#include <vector>

#include "formats/vtk_drawing.hpp"
#include "mesh/geometry/element_map.hpp"

namespace femish {

/// Evaluates all that a drawing shows, as rows of numbers.
class VtkSampler {
 public:
  /// `rule` gives the points of each element's cell.
  VtkSampler(const VtkSubject& subject, const ElementMap::Rule& rule);

  std::vector<VtkDrawing::Quantity> quantities() const;

  void append_node(Index node, std::vector<double>& rows) const;

  /// One row for each point of the element's cell.
  const std::vector<double>& sample(Index element);

 private:
  const VtkSubject& subject_;
  const Mesh& mesh_;
  std::vector<Variable> variables_;  ///< fibre angles, then field variables
  ElementMap map_;
  std::vector<double> rows_;
};

}  // namespace femish
