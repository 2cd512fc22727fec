#include "mesh/geometry/element_batch.hpp"

#include <algorithm>

#include "core/vectorised.hpp"

namespace femish {
namespace {

bool is_flat(const CoordinateSystem& system) {
  return system.is_cartesian() && system.symmetry == CoordinateSystem::Symmetry::none &&
         system.radial_interpolation == 1;
}

void set_cross(PackVector& result, const Pack* a, const Pack* b) {
  result[0] = a[1] * b[2] - a[2] * b[1];
  result[1] = a[2] * b[0] - a[0] * b[2];
  result[2] = a[0] * b[1] - a[1] * b[0];
}

/// The gradients are the dual basis of the tangents, which lie three packs apart.
void invert(const Pack* tangents, int dimension, BatchPoint& point) {
  const Pack* a = tangents;
  const Pack* b = tangents + 3;
  const Pack* c = tangents + 6;
  PackTensor& gradients = point.xi_gradients;
  if (dimension == 2) {
    point.jacobian = a[0] * b[1] - a[1] * b[0];
    const Pack inverse = 1 / point.jacobian;
    gradients[0][0] = inverse * b[1];
    gradients[0][1] = -1 * inverse * b[0];
    gradients[1][0] = -1 * inverse * a[1];
    gradients[1][1] = inverse * a[0];
    return;
  }
  set_cross(gradients[0], b, c);
  set_cross(gradients[1], c, a);
  set_cross(gradients[2], a, b);
  point.jacobian = gradients[0][0] * a[0] + gradients[0][1] * a[1] + gradients[0][2] * a[2];
  const Pack inverse = 1 / point.jacobian;
  for (PackVector& gradient : gradients) {
    for (Pack& component : gradient) component = inverse * component;
  }
}

}  // namespace

ElementBatch::ElementBatch(const Mesh& mesh)
    : map_(mesh),
      values_(mesh),
      tables_(mesh.bases.size()),
      is_all_plain_(std::ranges::all_of(mesh.regions, is_flat) &&
                    std::ranges::all_of(mesh.elements.coordinates, [](const ElementVariable& axis) {
                      return axis.bases.empty();
                    })) {}

void ElementBatch::move_to(std::span<const Index> elements) {
  count_ = elements.size();
  for (std::size_t lane = 0; lane < elements_.size(); ++lane)
    elements_[lane] = elements[std::min(lane, count_ - 1)];
  basis_ = mesh().elements.bases[elements[0]];
  is_mapped_ = false;
}

std::span<const BatchPoint> ElementBatch::points() {
  if (is_mapped_) return points_;
  const Basis& basis = mesh().bases[basis_];
  if (!tables_[basis_]) {
    const Quadrature rule = gauss_rule(basis);
    const ShapeTable shapes(basis, rule);
    const Index count = size_of(shapes.values(0));
    const auto entry = [&](Index row, Index k) {
      return row % 4 == 0 ? shapes.values(row / 4)[k] : shapes.derivatives(row / 4, row % 4 - 1)[k];
    };
    tables_[basis_] = {rule, count, {4 * size_of(rule), first_indices(count), entry}};
  }
  points_.resize(tables_[basis_]->rule.size());

  const auto is_plain = [&](Index element) { return this->is_plain(element); };
  if (basis.dimension > 1 && basis.dimension == mesh().nodes.coordinate_count &&
      (is_all_plain_ || std::ranges::all_of(elements(), is_plain))) {
    map_together();
  } else {
    map_singly();
  }
  is_mapped_ = true;
  return points_;
}

ElementMap& ElementBatch::map_of(int lane) {
  if (map_.element() != elements_[lane]) map_.move_to(elements_[lane]);
  return map_;
}

bool ElementBatch::is_plain(Index element) const {
  for (int axis = 1; axis < mesh().nodes.coordinate_count; ++axis) {
    if (mesh().elements.basis_for(Variable::coordinate(axis), element) != basis_) return false;
  }
  return is_flat(mesh().system_of(element));
}

void ElementBatch::gather(int dimension, Offset count) {
  const Elements& elements = mesh().elements;
  const auto& nodal = mesh().nodes.coordinates;
  const bool is_direct =
      !mesh().bases[basis_].has_slopes() &&
      std::all_of(nodal.begin(), nodal.begin() + dimension, [](const NodalVariable& axis) {
        return axis.slot_count == 1 && axis.version_starts.empty();
      });
  const double* x = nodal[0].slots.data();
  const double* y = nodal[1].slots.data();
  const double* z = nodal[2].slots.data();
  for (int lane = 0; lane < Pack::width; ++lane) {
    Pack* parameter = parameters_.data();
    if (is_direct && elements.scale_factors_for(basis_, elements_[lane]).empty()) {
      for (const Index node : elements.nodes[elements_[lane]]) {
        const Point position{x[node], y[node], dimension == 3 ? z[node] : 0};
        for (int axis = 0; axis < 3; ++axis) parameter[axis * count].set(lane, position[axis]);
        ++parameter;
      }
      continue;
    }
    for (int axis = 0; axis < dimension; ++axis) {
      values_.gather(Variable::coordinate(axis), elements_[lane], own_parameters_);
      for (const double value : own_parameters_) parameter++->set(lane, value);
    }
  }
}

// Values are taken from the element's first, which keeps the digits of a small element far out.
void ElementBatch::map_together() {
  const Tables& tables = *tables_[basis_];
  const int dimension = mesh().nodes.coordinate_count;
  const Offset count = tables.parameter_count;
  parameters_.resize(3 * count);
  derivatives_.resize(12 * points_.size());
  gather(dimension, count);

  PackVector origin;
  const std::vector<BasisParameter>& layout = values_.parameters(basis_);
  vectorised([&] {
    for (int axis = 0; axis < dimension; ++axis) {
      Pack* parameters = &parameters_[axis * count];
      origin[axis].lanes = parameters[0].lanes;
      for (Offset i = 0; i < count; ++i) {
        if (layout[i].derivative == 0) parameters[i].lanes -= origin[axis].lanes;
      }
    }
  });
  tables.shapes.multiply(parameters_.data(), derivatives_.data(),
                         {.count = dimension, .from_stride = count, .to_stride = 3});
  vectorised([&] {
    for (std::size_t number = 0; number < points_.size(); ++number) {
      BatchPoint& point = points_[number];
      const Pack* derivatives = &derivatives_[12 * number];
      for (int axis = 0; axis < dimension; ++axis)
        point.position[axis] = origin[axis] + derivatives[axis];
      invert(derivatives + 3, dimension, point);
      const Pack::Lanes& jacobian = point.jacobian.lanes;
      point.measure.lanes = tables.rule[number].weight * (jacobian < 0 ? -jacobian : jacobian);
    }
  });
}

void ElementBatch::map_singly() {
  for (int lane = 0; lane < Pack::width; ++lane) {
    for (int number = 0; number < size_of(points_); ++number) {
      const MappedPoint mapped = map_of(lane).at(number);
      BatchPoint& point = points_[number];
      point.jacobian.set(lane, mapped.jacobian);
      point.measure.set(lane, mapped.measure());
      for (int axis = 0; axis < 3; ++axis) {
        point.position[axis].set(lane, mapped.position[axis]);
        for (int direction = 0; direction < 3; ++direction)
          point.xi_gradients[direction][axis].set(lane, mapped.xi_gradients[direction][axis]);
      }
    }
  }
}

}  // namespace femish
