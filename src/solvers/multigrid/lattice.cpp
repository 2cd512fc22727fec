#include "solvers/multigrid/lattice.hpp"

#include <algorithm>

#include "core/pages.hpp"
#include "core/vectorised.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

/// Sets `sum` to the combination of a level's lines, times its factors, that lie at these places
/// in the second and third directions.
void combine_lines(const float* values, const float* factors, Offset lines_in_plane,
                   std::span<const Halving::Term> seconds, std::span<const Halving::Term> thirds,
                   std::span<float> sum) {
  std::fill(sum.begin(), sum.end(), 0.0F);
  vectorised([=] {
    for (const Halving::Term third : thirds) {
      for (const Halving::Term second : seconds) {
        const float weight = second.weight * third.weight;
        const Offset start = (third.point * lines_in_plane + second.point) * std::ssize(sum);
        if (weight == 0) continue;
#pragma omp simd
        for (std::size_t i = 0; i < sum.size(); ++i)
          sum[i] += weight * factors[start + i] * values[start + i];
      }
    }
  });
}

}  // namespace

Halving::Halving(Index count) : children((count + 1) / 2), parents(count) {
  const Index last = coarse_count() - 1;
  for (Index point = 0; point < count; ++point) {
    const Index right = std::min(point / 2 + 1, last);
    const Index left = std::max(right - 1, 0);
    const Index length = right == last ? std::max(count - 1 - 2 * left, 1) : 2;
    const float along = static_cast<float>(point - 2 * left) / static_cast<float>(length);
    const float left_weight = 1 - along;
    parents[point] = {{{left, left_weight}, {right, 1 - left_weight}}};  // they sum to 1 exactly
    for (const Term parent : parents[point]) {
      if (parent.weight > 0) children[parent.point].push_back({point, parent.weight});
    }
  }
}

std::optional<Lattice> Lattice::suggested_by(const BlockMatrix& matrix) {
  const std::span<const Index> corner = matrix.layout(0);
  if (matrix.block_size != 1 || (corner.size() != 4 && corner.size() != 8)) return std::nullopt;
  const Index line = corner[2];
  const Index plane = corner[corner.size() / 2];
  constexpr Index fewest = 5;
  if (plane % line != 0 || matrix.row_count % plane != 0 || line < fewest ||
      matrix.row_count / plane < fewest || (plane > line && plane / line < fewest))
    return std::nullopt;
  return Lattice({Halving(line), Halving(plane / line), Halving(matrix.row_count / plane)});
}

void Lattice::rescale(std::span<const double> fine_scales, std::span<const double> coarse_scales) {
  const double unit = std::ranges::max(coarse_scales);
  fine_factors_ = zeros<float>(std::ssize(fine_scales));
  coarse_factors_ = zeros<float>(std::ssize(coarse_scales));
  for_each_index(size_of(fine_scales), [&](Index i) {
    if (fine_scales[i] > 0) fine_factors_[i] = static_cast<float>(unit / fine_scales[i]);
  });
  for_each_index(size_of(coarse_scales), [&](Index i) {
    if (coarse_scales[i] > 0) coarse_factors_[i] = static_cast<float>(coarse_scales[i] / unit);
  });
}

void Lattice::add_interpolated(const float* coarse, float* fine) const {
  const Halving& x = directions_[0];
  const Halving& y = directions_[1];
  const Halving& z = directions_[2];
  const Index grain = 1 + entries_for_a_thread / x.fine_count();
  for_each_range(y.fine_count() * z.fine_count(), grain, [&](Index begin, Index end) {
    std::vector<float> sum(x.coarse_count());
    for (Index line = begin; line < end; ++line) {
      combine_lines(coarse, coarse_factors_.data(), y.coarse_count(),
                    y.parents[line % y.fine_count()], z.parents[line / y.fine_count()], sum);
      Offset point = Offset{line} * x.fine_count();
      for (const auto& [left, right] : x.parents) {
        fine[point] += fine_factors_[point] *
                       (left.weight * sum[left.point] + right.weight * sum[right.point]);
        ++point;
      }
    }
  });
}

void Lattice::restrict(const float* fine, float* coarse) const {
  const Halving& x = directions_[0];
  const Halving& y = directions_[1];
  const Halving& z = directions_[2];
  const Index grain = 1 + entries_for_a_thread / (4 * x.fine_count());
  for_each_range(y.coarse_count() * z.coarse_count(), grain, [&](Index begin, Index end) {
    std::vector<float> sum(x.fine_count());
    for (Index line = begin; line < end; ++line) {
      combine_lines(fine, fine_factors_.data(), y.fine_count(), y.children[line % y.coarse_count()],
                    z.children[line / y.coarse_count()], sum);
      Offset point = Offset{line} * x.coarse_count();
      for (const std::vector<Halving::Term>& children : x.children) {
        float total = 0;
        for (const Halving::Term child : children) total += child.weight * sum[child.point];
        coarse[point] = coarse_factors_[point] * total;
        ++point;
      }
    }
  });
}

}  // namespace femish
