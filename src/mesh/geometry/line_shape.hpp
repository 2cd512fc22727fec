#pragma once

#include <map>
#include <vector>

#include "basis/shape_table.hpp"
#include "mesh/geometry/element_values.hpp"
#include "mesh/topology/lines.hpp"

namespace femish {

/// The scale factors at a line's start and end.
using EndFactors = std::array<double, 2>;

/// A line's own interpolant, as a function of its scale factors. As in cm, it is sampled at four
/// Gauss points, in the first region's coordinates, interpolated plainly.
class LineShape {
 public:
  double length(EndFactors factors) const;

  /// The length with each coordinate interpolated linearly between the ends.
  double chord_length() const;

  bool is_linear() const { return is_linear_; }

  /// From start to end, with theta unwrapped.
  const Coordinates& change() const { return change_; }

 private:
  friend class LineShapes;

  static constexpr int point_count = 4;

  /// The parts of the coordinates that come from the nodal values and from each end's slope.
  struct Sample {
    std::array<Coordinates, 3> value;
    std::array<Coordinates, 3> slope;
  };

  const CoordinateSystem* system_ = nullptr;
  const Quadrature* rule_ = nullptr;
  std::array<Sample, point_count> samples_{};
  Coordinates start_{};
  Coordinates change_{};
  bool is_linear_ = true;
};

/// Makes the shapes, which must not outlive it.
class LineShapes {
 public:
  LineShapes(const Mesh& mesh, const Lines& lines);

  LineShape operator()(Index line);

 private:
  /// A basis along one edge of an element.
  struct Trace {
    ShapeTable shapes;
    std::vector<int> values;    ///< its parameters that are values on the edge, in order
    std::array<int, 2> slopes;  ///< those that are slopes along it at each end, or -1
  };

  const Trace& trace(Index basis, const Edge& edge);
  void unwrap(Index line, std::span<double> theta) const;

  const Mesh& mesh_;
  const Lines& lines_;
  ElementValues values_;
  Quadrature rule_;
  std::map<std::pair<Index, const Edge*>, Trace> traces_;
};

}  // namespace femish
