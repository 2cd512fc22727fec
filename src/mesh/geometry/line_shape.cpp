#include "mesh/geometry/line_shape.hpp"

#include <cmath>

#include "core/distance.hpp"

namespace femish {

double LineShape::length(EndFactors factors) const {
  const auto combined = [&](const std::array<Coordinates, 3>& parts) {
    return parts[0] + factors[0] * parts[1] + factors[1] * parts[2];
  };
  double sum = 0;
  for (int point = 0; point < point_count; ++point) {
    const Point tangent =
        system_->to_cartesian(combined(samples_[point].value), combined(samples_[point].slope));
    sum += (*rule_)[point].weight * femish::length(tangent);
  }
  return sum;
}

double LineShape::chord_length() const {
  double sum = 0;
  for (const QuadraturePoint& point : *rule_) {
    const Point tangent = system_->to_cartesian(start_ + point.xi[0] * change_, change_);
    sum += point.weight * femish::length(tangent);
  }
  return sum;
}

LineShapes::LineShapes(const Mesh& mesh, const Lines& lines)
    : mesh_(mesh),
      lines_(lines),
      values_(mesh),
      rule_(gauss_rule({.gauss_counts = {LineShape::point_count, 1, 1}})) {}

const LineShapes::Trace& LineShapes::trace(Index basis, const Edge& edge) {
  if (const auto known = traces_.find({basis, &edge}); known != traces_.end()) return known->second;
  Quadrature points = rule_;
  for (QuadraturePoint& point : points)
    point.xi = edge.start + point.xi[0] * (edge.end - edge.start);
  Trace result{ShapeTable(mesh_.bases[basis], points), {}, {-1, -1}};

  // This basis may have other nodes than the one that gave the element its edges.
  const std::vector<BasisParameter>& parameters = values_.parameters(basis);
  for (const Edge& own : edges_of(mesh_.bases[basis])) {
    if (own.start != edge.start || own.end != edge.end) continue;
    for (const int node : own.nodes) {
      for (int i = 0; i < size_of(parameters); ++i) {
        if (parameters[i].node != node) continue;
        if (parameters[i].derivative == 0) result.values.push_back(i);
        if (parameters[i].derivative == 1U << edge.direction)
          result.slopes[node == own.nodes.front() ? 0 : 1] = i;
      }
    }
  }
  return traces_.emplace(std::pair(basis, &edge), std::move(result)).first->second;
}

// Along xi1 as in an element; otherwise the shorter way round. An end on the axis has no theta of
// its own along xi2.
void LineShapes::unwrap(Index line, std::span<double> theta) const {
  const CoordinateSystem& system = mesh_.regions.front();
  const int direction = lines_.edge_of(line).direction;
  if (direction == 0 && mesh_.basis_of(lines_[line].element).simplex_dimension == 0) {
    return unwrap_along_xi1(theta, system.theta_sense());
  }
  const auto is_on_axis = [&](Index node) {
    return system.is_on_axis(mesh_.nodes.coordinates_of(node));
  };
  if (direction == 1 && is_on_axis(lines_[line].start)) theta.front() = theta[1];
  if (direction == 1 && is_on_axis(lines_[line].end)) theta.back() = theta[theta.size() - 2];
  for (std::size_t i = 1; i < theta.size(); ++i) theta[i] = nearest_turn(theta[i], theta[i - 1]);
}

LineShape LineShapes::operator()(Index line) {
  const Index element = lines_[line].element;
  const Edge& edge = lines_.edge_of(line);
  LineShape shape;
  shape.system_ = &mesh_.regions.front();
  shape.rule_ = &rule_;
  std::vector<double> stored;
  std::vector<double> values;
  for (int axis = 0; axis < mesh_.nodes.coordinate_count; ++axis) {
    const Trace& along = trace(mesh_.elements.basis_for(Variable::coordinate(axis), element), edge);
    values_.gather_stored(Variable::coordinate(axis), element, stored);
    values.clear();
    for (const int parameter : along.values) values.push_back(stored[parameter]);
    if (axis == shape.system_->theta_axis()) {
      unwrap(line, values);
    } else if (shape.system_->is_angle(axis)) {
      for (double& angle : values) angle = without_added_turn(angle);
    }
    shape.start_[axis] = values.front();
    shape.change_[axis] = values.back() - values.front();
    shape.is_linear_ = shape.is_linear_ && values.size() == 2 && along.slopes == std::array{-1, -1};

    for (int point = 0; point < LineShape::point_count; ++point) {
      LineShape::Sample& sample = shape.samples_[point];
      const auto add = [&](int part, int parameter, double amount) {
        sample.value[part][axis] += amount * along.shapes.values(point)[parameter];
        for (int i = 0; i < 3; ++i) {
          sample.slope[part][axis] += amount * (edge.end[i] - edge.start[i]) *
                                      along.shapes.derivatives(point, i)[parameter];
        }
      };
      sample.value[0][axis] = values.front();
      for (std::size_t i = 1; i < values.size(); ++i)
        add(0, along.values[i], values[i] - values.front());
      for (const int end : {0, 1}) {
        if (along.slopes[end] >= 0) add(1 + end, along.slopes[end], stored[along.slopes[end]]);
      }
    }
  }
  return shape;
}

}  // namespace femish
