#include "solvers/multigrid/aggregation.hpp"

#include <algorithm>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "sparse/block_kernels.hpp"

namespace femish {
namespace {

constexpr Index unplaced = -2;
constexpr double squared_threshold = least_strong_coupling * least_strong_coupling;

class Aggregator {
 public:
  Aggregator(const BlockMatrix& matrix, const NearNullSpace& space)
      : matrix_(matrix),
        space_(space),
        of_point_(filled(matrix.point_count(), no_index)),
        strongest_(zeros<double>(matrix.point_count())) {}

  Aggregates run(std::span<const double> scales) && {
    for_each_point(matrix_, [&](Index point) {
      const auto own = scales.subspan(Offset{point} * matrix_.block_size, matrix_.block_size);
      measure(point, std::ranges::any_of(own, [](double scale) { return scale > 0; }));
    });
    for (Index point = 0; point < matrix_.point_count(); ++point) {
      if (of_point_[point] == unplaced && can_be_root(point)) grow_from(point);
    }

    const Array<Index> rooted = of_point_;
    for_each_point(matrix_, [&](Index point) {
      if (rooted[point] == unplaced && space_.is_leader(point)) join_nearest(point, rooted);
    });
    for (Index point = 0; point < matrix_.point_count(); ++point) {
      if (of_point_[point] == unplaced && space_.is_leader(point)) grow_from(point);
    }
    for (Index point = 0; point < size_of(space_.leaders); ++point) {
      if (of_point_[point] == unplaced) of_point_[point] = of_point_[space_.leaders[point]];
    }
    return {count_, std::move(of_point_), std::move(strongest_)};
  }

 private:
  double coupling(const double* block) const {
    return coupling_of(block, matrix_.block_size, space_.translation_count);
  }

  /// Whether `test(other, block)` holds for some other point that this one is coupled with.
  template <class Test>
  bool any_neighbour(Index point, Test test) const {
    const double* block = matrix_.values_of(point);
    for (const Index stripe : matrix_.layout(point)) {
      if (stripe != 0 && space_.is_leader(point + stripe) && test(point + stripe, block))
        return true;
      block += matrix_.block_area();
    }
    return false;
  }

  template <class Visit>
  void for_each_neighbour(Index point, Visit visit) const {
    any_neighbour(point, [&](Index other, const double* block) {
      visit(other, block);
      return false;
    });
  }

  bool is_strong(Index point, Index other, const double* block) const {
    const double value = coupling(block);
    return value > 0 &&
           (value / strongest_[point]) * value >= squared_threshold * strongest_[other];
  }

  void measure(Index point, bool is_free) {
    double strongest = 0;
    for_each_neighbour(point, [&](Index, const double* block) {
      strongest = std::max(strongest, coupling(block));
    });
    strongest_[point] = strongest;
    if (is_free && (strongest > 0 || !space_.is_leader(point))) of_point_[point] = unplaced;
  }

  // A root has strong neighbours, and no aggregate has any of them.
  bool can_be_root(Index point) const {
    const auto has_strong = [&](auto is_wanted) {
      return any_neighbour(point, [&](Index other, const double* block) {
        return is_wanted(of_point_[other]) && is_strong(point, other, block);
      });
    };
    return space_.is_leader(point) && !has_strong([](Index place) { return place >= 0; }) &&
           has_strong([](Index place) { return place == unplaced; });
  }

  void grow_from(Index root) {
    check_interrupt();
    const Index aggregate = of_point_[root] = count_++;
    for_each_neighbour(root, [&](Index other, const double* block) {
      if (of_point_[other] == unplaced && is_strong(root, other, block))
        of_point_[other] = aggregate;
    });

    // A coupling can vanish by cancellation, as along the edges of a cube. Such a neighbour belongs
    // here if it is strongly tied to several members.
    joiners_.clear();
    for_each_neighbour(root, [&](Index other, const double*) {
      int ties = 0;
      const auto is_last_tie = [&](Index member, const double* block) {
        return of_point_[member] == aggregate && is_strong(other, member, block) && ++ties == 2;
      };
      if (of_point_[other] == unplaced && any_neighbour(other, is_last_tie))
        joiners_.push_back(other);
    });
    for (const Index other : joiners_) of_point_[other] = aggregate;
  }

  void join_nearest(Index point, std::span<const Index> rooted) {
    double best = 0;
    for_each_neighbour(point, [&](Index other, const double* block) {
      if (rooted[other] < 0 || coupling(block) <= 1.001 * best) return;  // rounding breaks no tie
      best = coupling(block);
      of_point_[point] = rooted[other];
    });
    if (best < least_strong_coupling * strongest_[point] / 2) {
      of_point_[point] = unplaced;
    }
  }

  const BlockMatrix& matrix_;
  const NearNullSpace& space_;
  Index count_ = 0;
  Array<Index> of_point_;
  Array<double> strongest_;
  std::vector<Index> joiners_;
};

}  // namespace

Aggregates aggregate(const BlockMatrix& matrix, std::span<const double> scales,
                     const NearNullSpace& space) {
  return Aggregator(matrix, space).run(scales);
}

}  // namespace femish
