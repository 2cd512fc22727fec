#include <algorithm>
#include <atomic>

#include "core/interrupt.hpp"
#include "core/parts.hpp"
#include "core/vectorised.hpp"
#include "solvers/multigrid/lattice.hpp"

// On a lattice a row is a stencil, and P^T A P is three coarsenings along one direction each.

namespace femish {
namespace {

constexpr double most_anisotropy = 6;
constexpr double most_scale_ratio = 4;

/// What a fine point gives a coarse one: by the coarse step -1, 0 or 1, and then by the fine step.
struct Share {
  Index point;
  std::array<std::array<double, 3>, 3> weights;
};

std::vector<std::vector<Share>> shares_of(const Halving& halving) {
  std::vector<std::vector<Share>> shares(halving.coarse_count());
  for (Index coarse = 0; coarse < halving.coarse_count(); ++coarse) {
    for (const Halving::Term child : halving.children[coarse]) {
      Share& share = shares[coarse].emplace_back(Share{child.point});
      for (Index step = -1; step <= 1; ++step) {
        if (child.point + step < 0 || child.point + step >= halving.fine_count()) continue;
        for (const Halving::Term parent : halving.parents[child.point + step]) {
          if (parent.weight > 0)
            share.weights[parent.point - coarse + 1][step + 1] =
                double{child.weight} * parent.weight;
        }
      }
    }
  }
  return shares;
}

/// Makes the product's rows a plane at a time. A stencil is `Width` wide in the second direction.
template <int Width>
class PlaneMaker {
 public:
  PlaneMaker(const BlockMatrix& matrix, std::span<const double> scales, const Lattice& lattice,
             bool must_be_even)
      : matrix_(matrix), scales_(scales), must_be_even_(must_be_even) {
    for (int axis = 0; axis < 3; ++axis) {
      shares_[axis] = shares_of(lattice.directions()[axis]);
      fine_[axis] = lattice.directions()[axis].fine_count();
      coarse_[axis] = lattice.directions()[axis].coarse_count();
    }
    for (int slot = 0; slot < size; ++slot) {
      fine_stripes_[slot] = stripe_of(slot, fine_);
      for (int axis = 0; axis < 3; ++axis) {
        if (step_of(slot, axis) != 0) going_[axis][step_of(slot, axis) > 0 ? 1 : 0] |= 1U << slot;
      }
    }
    line_.resize(fine_[0]);
    plane_.resize(Offset{coarse_[0]} * fine_[1]);
  }

  /// False if some row is unsuitable.
  bool add_plane(Index z, BlockRows& part) {
    for (Index y = 0; y < fine_[1]; ++y) {
      std::fill(line_.begin(), line_.end(), Stencil{});
      for (const Share& share : shares_[2][z]) {
        if (!add_line(y, share)) return false;
      }
      for (Index x = 0; x < coarse_[0]; ++x) {
        Stencil sum{};
        for (const Share& share : shares_[0][x]) add<1>(sum, share, line_[share.point]);
        plane_[Offset{y} * coarse_[0] + x] = sum;
      }
    }
    for (Index y = 0; y < coarse_[1]; ++y) {
      for (Index x = 0; x < coarse_[0]; ++x) {
        Stencil sum = Width == 1 ? plane_[x] : Stencil{};
        if constexpr (Width > 1) {
          for (const Share& share : shares_[1][y])
            add<3>(sum, share, plane_[Offset{share.point} * coarse_[0] + x]);
        }
        store(sum, outside({x, y, z}, coarse_), part);
      }
    }
    return true;
  }

 private:
  static constexpr int size = 9 * Width;
  using Stencil = std::array<double, size>;
  using Place = std::array<Index, 3>;

  static constexpr int step_of(int slot, int axis) {
    return axis == 0   ? slot % 3 - 1
           : axis == 1 ? slot / 3 % Width - Width / 2
                       : slot / (3 * Width) - 1;
  }
  static Index stripe_of(int slot, const Place& extent) {
    return step_of(slot, 0) + extent[0] * (step_of(slot, 1) + extent[1] * step_of(slot, 2));
  }

  /// A bit for each slot that would lie beyond the grid.
  unsigned outside(const Place& place, const Place& extent) const {
    unsigned slots = 0;
    for (int axis = 0; axis < 3; ++axis) {
      slots |= (place[axis] == 0 ? going_[axis][0] : 0) |
               (place[axis] == extent[axis] - 1 ? going_[axis][1] : 0);
    }
    return slots;
  }

  /// Along the direction in which slots lie `Stride` apart.
  template <int Stride>
  static void add(Stencil& sum, const Share& share, const Stencil& fine) {
    for (int first = 0; first < size; first += 3 * Stride) {
      for (int step = 0; step < 3; ++step) {
        const auto [before, own, after] = share.weights[step];
        for (int k = first; k < first + Stride; ++k) {
          sum[k + step * Stride] +=
              before * fine[k] + own * fine[k + Stride] + after * fine[k + 2 * Stride];
        }
      }
    }
  }

  bool add_line(Index y, const Share& plane) {
    for (Index x = 0; x < fine_[0]; ++x) {
      const Index row = x + fine_[0] * (y + fine_[1] * plane.point);
      if (scales_[row] == 0) continue;
      const std::span<const Index> layout = matrix_.layout(row);
      if (!find_slots(layout) || (used_ & outside({x, y, plane.point}, fine_)) != 0) return false;
      const double* values = matrix_.values_of(row);
      // The test is only a guide, so it takes some rows of every line and plane.
      if (must_be_even_ && (x + y + plane.point) % 8 == 0 && !is_even(row)) return false;
      Stencil stencil{};
      for (std::size_t k = 0; k < layout.size(); ++k)
        stencil[slots_[k]] = scales_[row + layout[k]] > 0 ? values[k] : 0;
      add<3 * Width>(line_[x], plane, stencil);
    }
    return true;
  }

  bool find_slots(std::span<const Index> layout) {
    if (layout.data() == known_.data() && layout.size() == known_.size()) return true;
    known_ = layout;
    used_ = 0;
    int slot = 0;
    for (std::size_t k = 0; k < layout.size(); ++k, ++slot) {
      while (slot < size && fine_stripes_[slot] != layout[k]) ++slot;
      if (slot == size) return false;
      slots_[k] = slot;
      used_ |= 1U << slot;
    }
    return true;
  }

  // The couplings across a direction sum to the conductance along it.
  bool is_even(Index row) const {
    std::array<double, 3> conductances{};
    for (std::size_t k = 0; k < known_.size(); ++k) {
      if (scales_[row + known_[k]] > most_scale_ratio * scales_[row]) return false;
      for (int axis = 0; axis < 3; ++axis) {
        if (((going_[axis][0] | going_[axis][1]) >> slots_[k] & 1) != 0)
          conductances[axis] -= matrix_.values_of(row)[k];
      }
    }
    if (Width == 1) conductances[1] = conductances[0];
    return std::ranges::max(conductances) <= most_anisotropy * std::ranges::min(conductances);
  }

  void store(const Stencil& stencil, unsigned absent, BlockRows& part) const {
    std::array<Index, size> layout;
    Stencil values;
    std::size_t count = 0;
    for (int slot = 0; slot < size; ++slot) {
      layout[count] = stripe_of(slot, coarse_);
      values[count] = stencil[slot];
      count += (absent >> slot & 1) ^ 1;
    }
    part.add({layout.data(), count});
    part.values.insert(part.values.end(), values.begin(), values.begin() + count);
  }

  const BlockMatrix& matrix_;
  std::span<const double> scales_;
  bool must_be_even_;
  Place fine_{};
  Place coarse_{};
  std::array<std::vector<std::vector<Share>>, 3> shares_;
  std::array<Index, size> fine_stripes_{};
  std::array<std::array<unsigned, 2>, 3> going_{};  ///< the slots that step down, and up, each axis

  std::span<const Index> known_;  ///< the last layout, whose slots follow
  std::array<int, size> slots_{};
  unsigned used_ = 0;

  std::vector<Stencil> line_;
  std::vector<Stencil> plane_;
};

}  // namespace

std::optional<BlockMatrix> galerkin_product(const BlockMatrix& matrix,
                                            std::span<const double> scales, const Lattice& lattice,
                                            bool must_be_even) {
  const std::array<Halving, 3>& directions = lattice.directions();
  const Index plane_size = directions[0].coarse_count() * directions[1].coarse_count();
  std::atomic<bool> suits = true;
  const auto make_planes = [&](Index begin, Index end) {
    BlockRows part((end - begin) * plane_size);
    part.values.reserve(Offset{27} * (end - begin) * plane_size);
    const auto fill = [&](auto maker) {
      for (Index z = begin; z < end && suits; ++z) {
        check_interrupt();
        vectorised([&] {
          if (!maker.add_plane(z, part)) suits = false;
        });
      }
    };
    if (directions[1].fine_count() == 1) {
      fill(PlaneMaker<1>(matrix, scales, lattice, must_be_even));
    } else {
      fill(PlaneMaker<3>(matrix, scales, lattice, must_be_even));
    }
    return part;
  };
  std::vector<BlockRows> parts =
      parts_of_range(directions[2].coarse_count(), 1 + 2048 / plane_size, make_planes);
  if (!suits) return std::nullopt;
  return joined(std::move(parts), 1);
}

}  // namespace femish
