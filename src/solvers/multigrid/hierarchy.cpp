#include "solvers/multigrid/hierarchy.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "solvers/multigrid/galerkin.hpp"
#include "solvers/multigrid/lattice.hpp"
#include "solvers/multigrid/multigrid.hpp"
#include "solvers/multigrid/scaled_matrix.hpp"
#include "solvers/multigrid/smoothed_aggregation.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

/// A level this small is factorised.
constexpr Index most_last_rows = 2000;

/// Of the Jacobi step that smooths P, times the largest eigenvalue.
constexpr double damping = 1.45;

/// D^-1/2, and 0 where a row is empty.
Array<double> scales_from(Array<double> diagonal) {
  Array<double> scales = std::move(diagonal);
  for_each_index(size_of(scales), [&](Index row) {
    scales[row] = scales[row] > 0 ? 1 / std::sqrt(scales[row]) : 0;
  });
  return scales;
}

void clear_fixed_rows(NearNullSpace& space, std::span<const double> scales) {
  for_each_index(size_of(scales), [&](Index row) {
    if (scales[row] == 0)
      std::fill_n(&space.modes[Offset{row} * space.mode_count], space.mode_count, 0.0);
  });
}

/// x <- x + momentum (x - x_before) + length (b - A x)
struct SmoothingStep {
  float momentum;
  float length;
};

/// Chebyshev's iteration, which damps eigenvalues evenly down to the largest over `range`. It
/// allows for the largest being underestimated.
std::vector<SmoothingStep> chebyshev_steps(int degree, double largest_eigenvalue, double range) {
  const double highest = 1.08 * largest_eigenvalue;
  const double lowest = largest_eigenvalue / range;
  const double centre = (highest + lowest) / 2;
  const double radius = (highest - lowest) / 2;
  std::vector<SmoothingStep> steps{{0, static_cast<float>(1 / centre)}};
  for (double rho = radius / centre; size_of(steps) < degree;) {
    const double next = 1 / (2 * centre / radius - rho);
    steps.push_back({static_cast<float>(next * rho), static_cast<float>(2 * next / radius)});
    rho = next;
  }
  return steps;
}

}  // namespace

struct Hierarchy::Level {
  using Vector = ScaledMatrix::Vector;

  Level(std::unique_ptr<BlockMatrix> owned, const BlockMatrix& source,
        std::span<const double> scales)
      : coarse_matrix(std::move(owned)), matrix(source, scales) {}

  /// The next level's matrix by geometric coarsening, if that suits.
  std::optional<BlockMatrix> halve(const BlockMatrix& fine, std::span<const double> scales,
                                   bool is_finest) {
    std::optional<Lattice> lattice = Lattice::suggested_by(fine);
    if (!lattice) return std::nullopt;
    std::optional<BlockMatrix> product = galerkin_product(fine, scales, *lattice, is_finest);
    if (product) from_next = std::move(*lattice);
    return product;
  }

  /// The same by aggregation, unless nothing is left to coarsen. `space` becomes that level's.
  std::optional<BlockMatrix> aggregate(const BlockMatrix& fine, std::span<const double> scales,
                                       NearNullSpace& space, double largest_eigenvalue) {
    clear_fixed_rows(space, scales);
    Aggregates aggregates = femish::aggregate(fine, scales, space);
    if (aggregates.count == 0) return std::nullopt;
    Coarsening coarsening =
        smoothed_aggregation(fine, scales, space, aggregates, damping / largest_eigenvalue);
    aggregates = {};
    space = std::move(coarsening.space);
    return galerkin_product(fine,
                            from_next.emplace<Prolongation>(std::move(coarsening.prolongation)));
  }

  void allocate_vectors() {
    for (Vector* vector : {&b, &x, &spare}) *vector = matrix.zero_vector();
  }

  /// From x = 0 the first step gives a multiple of b, so it is folded into the next two.
  void smooth_from_zero() {
    const float first = steps[0].length;
    const auto [momentum, length] = steps[1];
    matrix.combine({.own = (1 + momentum) * first + length, .product = -length * first}, b, b, x);
    for (std::size_t k = 2; k < steps.size(); ++k) {
      ScaledMatrix::Weights weights = weights_of(steps[k]);
      if (k == 2) weights.load += std::exchange(weights.old, 0.0F) * first;
      advance(weights);
    }
  }

  void smooth() {
    for (const SmoothingStep& step : steps) advance(weights_of(step));
  }

  static ScaledMatrix::Weights weights_of(SmoothingStep step) {
    return {-step.momentum, 1 + step.momentum, step.length, -step.length};
  }

  void advance(ScaledMatrix::Weights weights) {
    matrix.combine(weights, x, b, spare);
    std::swap(x, spare);
  }

  std::unique_ptr<BlockMatrix> coarse_matrix;  ///< only its pattern is kept
  ScaledMatrix matrix;
  std::vector<SmoothingStep> steps;
  std::variant<Prolongation, Lattice> from_next;
  Vector b;
  Vector x;
  Vector spare;
};

Hierarchy::Hierarchy(const BlockMatrix& matrix, Array<double> diagonal, NearNullSpace space)
    : scales_(scales_from(std::move(diagonal))) {
  largest_scale_ = std::ranges::max(scales_);
  levels_.push_back(std::make_unique<Level>(nullptr, matrix, scales_));

  Array<double> coarse_scales;
  for (bool may_halve = space.leaders.empty();;) {
    Level& level = *levels_.back();
    const bool is_finest = levels_.size() == 1;
    const BlockMatrix& fine = is_finest ? matrix : *level.coarse_matrix;
    const std::span<const double> scales = is_finest ? scales_ : coarse_scales;
    if (fine.row_count <= most_last_rows) {
      factorise_last(fine, scales);
      break;
    }
    const double largest = level.matrix.largest_eigenvalue();
    std::optional<BlockMatrix> product;
    if (may_halve) product = level.halve(fine, scales, is_finest);
    may_halve = product.has_value();
    if (product) {
      level.steps = chebyshev_steps(2, largest, 4);
      space = constant_mode(product->row_count);
    } else {
      level.steps = is_finest ? chebyshev_steps(2, largest, 6) : chebyshev_steps(3, largest, 14);
      product = level.aggregate(fine, scales, space, largest);
    }
    if (!product) break;

    auto coarse = std::make_unique<BlockMatrix>(std::move(*product));
    Array<double> next_scales = scales_from(coarse->diagonal());
    std::visit([&](auto& transfer) { transfer.rescale(scales, next_scales); }, level.from_next);
    coarse_scales = std::move(next_scales);
    if (!is_finest) level.coarse_matrix->values = Array<double>();
    const BlockMatrix& next = *coarse;
    levels_.push_back(std::make_unique<Level>(std::move(coarse), next, coarse_scales));
  }
  for (const auto& level : levels_) level->allocate_vectors();
}

Hierarchy::~Hierarchy() = default;

// A slight shift lets coarse functions depend on each other, as those of tiny aggregates may.
void Hierarchy::factorise_last(const BlockMatrix& matrix, std::span<const double> scales) {
  const CompressedRowMatrix rows = to_compressed_rows(matrix);
  std::vector<MatrixEntry> entries;
  for (Index row = 0; row < rows.row_count; ++row) {
    for (Offset entry = rows.row_index[row]; entry < rows.row_index[row + 1]; ++entry) {
      const Index column = rows.column_index[entry];
      if (column >= row) break;
      const double value = scales[row] * rows.values[entry] * scales[column];
      entries.insert(entries.end(), {{row, column, value}, {column, row, value}});
    }
    entries.push_back({row, row, 1 + 1e-12});
  }
  last_factors_.emplace(compress(rows.row_count, rows.row_count, std::move(entries)));
}

void Hierarchy::solve_last() {
  Level& level = *levels_.back();
  if (!last_factors_) return level.smooth_from_zero();
  const std::vector<double> x = last_factors_->solve(
      std::vector<double>(level.b.data(), level.b.data() + level.matrix.order()));
  std::transform(x.begin(), x.end(), level.x.data(),
                 [](double value) { return static_cast<float>(value); });
}

void Hierarchy::cycle(std::size_t number) {
  if (number + 1 == levels_.size()) return solve_last();
  Level& level = *levels_[number];
  Level& next = *levels_[number + 1];
  level.smooth_from_zero();
  level.matrix.combine({.load = 1, .product = -1}, level.x, level.b, level.spare);
  std::visit([&](auto& transfer) { transfer.restrict(level.spare.data(), next.b.data()); },
             level.from_next);
  cycle(number + 1);
  std::visit([&](auto& transfer) { transfer.add_interpolated(next.x.data(), level.x.data()); },
             level.from_next);
  level.smooth();
}

void Hierarchy::apply(std::span<const double> r, std::span<double> z) {
  Level& finest = *levels_.front();
  for_each_index(size_of(r), [&, b = finest.b.data(), factor = 1 / largest_scale_](Index i) {
    b[i] = static_cast<float>(factor * scales_[i] * r[i]);
  });
  cycle(0);
  for_each_index(size_of(z), [&, x = finest.x.data(), factor = largest_scale_](Index i) {
    z[i] = factor * scales_[i] * x[i];
  });
}

}  // namespace femish
