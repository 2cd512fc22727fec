#include "fem/assembly/batch.hpp"

#include "core/vectorised.hpp"

namespace femish {

BatchEquations::BatchEquations(const Basis& basis, int components, bool with_matrix)
    : component_count(components),
      wants_matrix(with_matrix),
      integrals(basis),
      load(Offset{integrals.function_count()} * components) {
  matrix.resize(order() * order());
}

void BatchEquations::mirror(int row_component, int column_component) {
  vectorised([=, entries = matrix.data(), count = order(), step = component_count] {
    for (Offset i = row_component; i < count; i += step) {
      for (Offset j = column_component; j < count; j += step)
        entries[j * count + i].lanes = entries[i * count + j].lanes;
    }
  });
}

void evaluate(const Components& property, int component, ElementBatch& batch, double time,
              std::vector<Pack>& values) {
  const std::span<const BatchPoint> points = batch.points();
  values.resize(points.size());
  const std::optional<double> everywhere =
      component < size_of(property) ? property[component].constant() : 0.0;
  if (everywhere) {
    return vectorised([&, same = *everywhere] {
      for (Pack& value : values) value.fill(same);
    });
  }
  const Coefficient& coefficient = property[component];
  for (int lane = 0; lane < Pack::width; ++lane) {
    const std::optional<double> constant = coefficient.constant_in(batch.element_in(lane));
    const Expression* formula = coefficient.formula_in(batch.element_in(lane));
    for (int point = 0; point < size_of(points); ++point) {
      const PackVector& position = points[point].position;
      const Point x{position[0][lane], position[1][lane], position[2][lane]};
      values[point].set(lane, constant ? *constant
                              : formula != nullptr
                                  ? (*formula)(x, time)
                                  : coefficient(batch.map_of(lane), point, x, time));
    }
  }
}

bool are_positive(std::span<const Pack> values) {
  Pack least;
  vectorised([&] {
    least.fill(1);
    for (const Pack& value : values) least.lanes = value.lanes > 0 ? least.lanes : Pack::Lanes{};
  });
  for (int lane = 0; lane < Pack::width; ++lane) {
    if (least[lane] == 0) return false;
  }
  return true;
}

void multiply_by_measures(std::span<const BatchPoint> points, std::span<Pack> values) {
  vectorised([points, values = values.data()] {
    for (std::size_t p = 0; p < points.size(); ++p) values[p].lanes *= points[p].measure.lanes;
  });
}

}  // namespace femish
