#include "solvers/multigrid/prolongation.hpp"

#include <omp.h>

#include <algorithm>
#include <array>

#include "core/parallel.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

constexpr Index values_for_a_thread = 30'000;

Index grain_of(const Prolongation& p) {
  return 1 + values_for_a_thread / (4 * p.fine_size * p.coarse_size);
}

template <int Rows, int Columns>
void interpolate(const Prolongation& p, Index begin, Index end, const float* coarse, float* fine) {
  for (Offset point = begin; point < end; ++point) {
    std::array<std::array<float, Columns>, Rows> terms{};
    for (Offset block = p.starts[point]; block < p.starts[point + 1]; ++block) {
      const float* values = &p.values[block * Rows * Columns];
      const float* x = coarse + Offset{p.coarse_points[block]} * Columns;
      for (int row = 0; row < Rows; ++row) {
        for (int k = 0; k < Columns; ++k) terms[row][k] += values[row * Columns + k] * x[k];
      }
    }
    for (int row = 0; row < Rows; ++row) {
      fine[point * Rows + row] += std::accumulate(terms[row].begin(), terms[row].end(), 0.0F);
    }
  }
}

template <int Rows, int Columns>
void add_restricted(const Prolongation& p, Index begin, Index end, const float* fine,
                    float* coarse) {
  for (Offset point = begin; point < end; ++point) {
    std::array<float, Rows> x;
    std::copy_n(fine + point * Rows, Rows, x.begin());
    for (Offset block = p.starts[point]; block < p.starts[point + 1]; ++block) {
      const float* values = &p.values[block * Rows * Columns];
      float* y = coarse + Offset{p.coarse_points[block]} * Columns;
      std::array<float, Columns> sums;
      std::copy_n(y, Columns, sums.begin());
      for (int row = 0; row < Rows; ++row) {
        for (int k = 0; k < Columns; ++k) sums[k] += values[row * Columns + k] * x[row];
      }
      std::copy_n(sums.begin(), Columns, y);
    }
  }
}

}  // namespace

void Prolongation::rescale(std::span<const double> fine_scales,
                           std::span<const double> coarse_scales) {
  for_each_range(fine_count(), grain_of(*this), [&](Index begin, Index end) {
    with_block_shape(*this, [&](auto rows, auto columns) {
      for (Index row = begin * rows; row < end * rows; ++row) {
        const double factor = fine_scales[row] > 0 ? 1 / fine_scales[row] : 0;
        for (Offset block = starts[row / rows]; block < starts[row / rows + 1]; ++block) {
          float* entries = &values[(block * rows + row % rows) * columns];
          const double* scales = &coarse_scales[Offset{coarse_points[block]} * columns];
          for (int k = 0; k < columns; ++k)
            entries[k] = static_cast<float>(entries[k] * factor * scales[k]);
        }
      }
    });
  });
}

void Prolongation::add_interpolated(const float* coarse, float* fine) const {
  for_each_range(fine_count(), grain_of(*this), [&](Index begin, Index end) {
    with_block_shape(*this, [&](auto rows, auto columns) {
      interpolate<rows, columns>(*this, begin, end, coarse, fine);
    });
  });
}

// Each thread sums into a vector of its own, so P^T need not be stored.
void Prolongation::restrict(const float* fine, float* coarse) {
  const Index parts = std::clamp(fine_count() / grain_of(*this), 1, omp_get_max_threads());
  const Index length = coarse_count * coarse_size;
  scratch.resize(Offset{length} * (parts - 1));
  const auto boundary = [&](Offset part) {
    return static_cast<Index>(fine_count() * part / parts);
  };
  for_each_range(parts, 1, [&](Index first, Index last) {
    for (Offset part = first; part < last; ++part) {
      float* sums = part == 0 ? coarse : scratch.data() + (part - 1) * length;
      std::fill_n(sums, length, 0.0F);
      with_block_shape(*this, [&](auto rows, auto columns) {
        add_restricted<rows, columns>(*this, boundary(part), boundary(part + 1), fine, sums);
      });
    }
  });
  for_each_range(length, entries_for_a_thread, [&](Index begin, Index end) {
    for (Offset part = 1; part < parts; ++part) {
      for (Index i = begin; i < end; ++i) coarse[i] += scratch[(part - 1) * length + i];
    }
  });
}

}  // namespace femish
