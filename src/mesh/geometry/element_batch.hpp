#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/interrupt.hpp"
#include "core/pack.hpp"
#include "mesh/geometry/element_map.hpp"

namespace femish {

/// What a MappedPoint holds, for each element of a batch.
struct BatchPoint {
  PackVector position;
  PackTensor xi_gradients;  ///< by xi direction, then by axis
  Pack jacobian;
  Pack measure;
};

/// Evaluates up to eight elements of one basis at their Gauss points, an element in each lane.
/// Spare lanes repeat the last. Cartesian elements that fill their space are mapped all at once,
/// and others one by one. Give each thread its own.
class ElementBatch {
 public:
  explicit ElementBatch(const Mesh& mesh);

  void move_to(std::span<const Index> elements);

  const Mesh& mesh() const { return map_.mesh(); }
  Index basis() const { return basis_; }
  std::span<const Index> elements() const { return {elements_.data(), count_}; }
  Index element_in(int lane) const { return elements_[lane]; }

  /// Evaluated when they are first asked for.
  std::span<const BatchPoint> points();

  /// For whatever must be done one element at a time.
  ElementMap& map_of(int lane);

 private:
  struct Tables {
    Quadrature rule;
    Index parameter_count;
    PackTable shapes;  ///< four rows for each point: N, then dN/dxi
  };

  bool is_plain(Index element) const;
  void gather(int dimension, Offset count);
  void map_together();
  void map_singly();

  ElementMap map_;
  ElementValues values_;
  std::vector<std::optional<Tables>> tables_;  ///< by basis
  bool is_all_plain_;

  Index basis_ = no_index;
  std::array<Index, Pack::width> elements_{};
  std::size_t count_ = 0;
  bool is_mapped_ = false;
  std::vector<double> own_parameters_;
  std::vector<Pack> parameters_;
  std::vector<Pack> derivatives_;
  std::vector<BatchPoint> points_;
};

/// Moves the batch through the wanted elements in a range, in order, calling `visit()` at each
/// stop.
template <class IsWanted, class Visit>
void for_each_batch(ElementBatch& batch, Index begin, Index end, IsWanted is_wanted, Visit visit) {
  const std::span<const Index> bases = batch.mesh().elements.bases;
  std::array<Index, Pack::width> waiting{};
  std::size_t count = 0;
  const auto flush = [&] {
    check_interrupt();
    batch.move_to({waiting.data(), count});
    visit();
    count = 0;
  };
  for (Index element = begin; element < end; ++element) {
    if (!is_wanted(element)) continue;
    if (count == waiting.size() || (count > 0 && bases[element] != bases[waiting[0]])) flush();
    waiting[count++] = element;
  }
  if (count > 0) flush();
}

}  // namespace femish
