#include "physics/batch_assembly.hpp"

#include <algorithm>
#include <atomic>
#include <optional>

#include "core/parallel.hpp"
#include "sparse/block_kernels.hpp"

namespace femish {
namespace {

/// Finds where an element's blocks lie in the layouts of its points. On a grid the same question
/// comes again and again, so the latest answers are kept.
class PlaceFinder {
 public:
  void move_to(std::span<const Index> points) {
    std::size_t hash = 0;
    for (const Index point : points) hash = 31 * hash + (point - points[0]);
    shape_ = &shapes_[(hash * 0x9e3779b97f4a7c15) >> 58];
    std::vector<Index>& steps = shape_->steps;
    Index differences = steps.size() == points.size() ? 0 : 1;
    steps.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      differences |= steps[i] ^ (points[i] - points[0]);
      steps[i] = points[i] - points[0];
    }
    if (differences == 0) return;
    shape_->layouts.assign(points.size(), {});
    shape_->places.resize(points.size() * points.size());
  }

  /// For each of the element's points. One that is not coupled has only zeros to add, and is given
  /// a neighbour's place.
  const Index* places_in(std::span<const Index> layout, std::size_t local) {
    const std::vector<Index>& steps = shape_->steps;
    Index* places = &shape_->places[local * steps.size()];
    std::span<const Index>& known = shape_->layouts[local];
    if (known.data() == layout.data() && known.size() == layout.size()) return places;
    known = layout;
    for (std::size_t j = 0; j < steps.size(); ++j) {
      // Bisection, with no branch to mispredict.
      const Index stripe = steps[j] - steps[local];
      Index place = 0;
      for (Index left = size_of(layout); left > 1; left -= left / 2)
        place += layout[place + left / 2] <= stripe ? left / 2 : 0;
      places[j] = place;
    }
    return places;
  }

 private:
  struct Shape {
    std::vector<Index> steps;  ///< from the element's first point to each
    std::vector<std::span<const Index>> layouts;
    std::vector<Index> places;
  };

  std::array<Shape, 64> shapes_;
  Shape* shape_ = nullptr;
};

/// Adds to the rows of one range of points.
class Adder {
 public:
  Adder(const Dofs& dofs, BlockMatrix& matrix, std::span<double> load, Index begin, Index end)
      : dofs_(dofs), matrix_(matrix), load_(load), begin_(begin), end_(end) {}

  bool owns(Index point) const { return point >= begin_ && point < end_; }

  // In an unstructured mesh these rows lie anywhere in memory.
  void prefetch(Index element) const {
    for (const Index point : dofs_.of_elements()[element]) {
      if (!owns(point)) continue;
      __builtin_prefetch(matrix_.layout(point).data());
      __builtin_prefetch(matrix_.values_of(point));
      __builtin_prefetch(matrix_.values_of(point) + 8);
    }
  }

  template <int Size>
  void add(Index element, int lane, BatchEquations& equations) {
    const std::span<const Index> points = dofs_.of_elements()[element];
    const std::span<const double> factors = dofs_.factors(element);
    const Offset order = equations.order();
    if (!factors.empty()) scale(factors, lane, equations);
    finder_.move_to(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!owns(points[i])) continue;
      const Index* places = finder_.places_in(matrix_.layout(points[i]), i);
      double* blocks = &matrix_.values[matrix_.first_block(points[i]) * Size * Size];
      const Pack* entries = &equations.matrix[i * Size * order];
      for (std::size_t j = 0; j < points.size(); ++j, entries += Size) {
        double* block = blocks + Offset{places[j]} * Size * Size;
        for (int column = 0; column < Size; ++column) {
          for (int row = 0; row < Size; ++row) *block++ += entries[row * order + column][lane];
        }
      }
      for (int row = 0; row < Size; ++row)
        load_[points[i] * Size + row] += equations.load[i * Size + row][lane];
    }
  }

 private:
  static void scale(std::span<const double> factors, int lane, BatchEquations& equations) {
    Pack* entry = equations.matrix.data();
    for (Offset row = 0; row < equations.order(); ++row) {
      const double own = factors[row / equations.component_count];
      equations.load[row].set(lane, own * equations.load[row][lane]);
      for (const double factor : factors) {
        for (int k = 0; k < equations.component_count; ++k, ++entry)
          entry->set(lane, (*entry)[lane] * (own * factor));
      }
    }
  }

  const Dofs& dofs_;
  BlockMatrix& matrix_;
  std::span<double> load_;
  Index begin_;
  Index end_;
  PlaceFinder finder_;
};

/// One thread's copies.
struct Kernels {
  BatchKernel batched;
  ElementKernel general;
  std::vector<double> matrix;
  std::vector<double> load;

  void integrate(ElementBatch& batch, BatchEquations& equations) {
    if (batched && batched(batch, equations)) return;
    for (int lane = 0; lane < size_of(batch.elements()); ++lane) {
      matrix.assign(equations.matrix.size(), 0);
      load.assign(equations.load.size(), 0);
      general(batch.elements()[lane], matrix, load);
      for (std::size_t k = 0; k < matrix.size(); ++k) equations.matrix[k].set(lane, matrix[k]);
      for (std::size_t k = 0; k < load.size(); ++k) equations.load[k].set(lane, load[k]);
    }
  }
};

}  // namespace

BatchEquations::BatchEquations(const Basis& basis, int components)
    : component_count(components),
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

void evaluate(const Material::Property& property, int component, ElementBatch& batch, double time,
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

bool assemble(const Mesh& mesh, const Dofs& dofs, const BatchKernel& batched,
              const ElementKernel& general, BlockSystem& system, const Progress& progress) {
  const IndexLists& points_of = dofs.of_elements();
  BlockMatrix& matrix = system.matrix;
  std::atomic<bool> is_right_handed = true;
  for_each_range(matrix.point_count(), 1024, [&](Index begin, Index end) {
    Kernels kernels{batched, general};
    Adder adder(dofs, matrix, system.load, begin, end);
    ElementBatch batch(mesh);
    std::vector<std::optional<BatchEquations>> by_basis(mesh.bases.size());
    std::vector<Pack> jacobians;
    const auto is_wanted = [&](Index element) {
      return std::ranges::any_of(points_of[element], [&](Index at) { return adder.owns(at); });
    };
    // The first thread reports, by how many of its rows' incidences it has passed.
    const bool reports = begin == 0 && progress;
    const auto owned = [&](std::span<const Index> points) {
      return static_cast<double>(std::ranges::count_if(points, [&](Index at) { return at < end; }));
    };
    const double total = reports ? owned(points_of.items) : 0;
    double done = 0;

    for_each_batch(batch, 0, points_of.size(), is_wanted, [&] {
      std::optional<BatchEquations>& equations = by_basis[batch.basis()];
      if (!equations) equations.emplace(mesh.bases[batch.basis()], matrix.block_size);
      for (const Index element : batch.elements()) adder.prefetch(element);
      jacobians.clear();
      for (const BatchPoint& point : batch.points()) jacobians.push_back(point.jacobian);
      if (!are_positive(jacobians)) is_right_handed = false;
      kernels.integrate(batch, *equations);
      with_block_size(matrix.block_size, [&](auto size) {
        for (int lane = 0; lane < size_of(batch.elements()); ++lane)
          adder.add<size>(batch.elements()[lane], lane, *equations);
      });
      if (!reports) return;
      for (const Index element : batch.elements()) done += owned(points_of[element]);
      progress("Assembling", done / total);
    });
  });
  return is_right_handed;
}

}  // namespace femish
