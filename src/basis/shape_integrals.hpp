#pragma once

#include <span>
#include <vector>

#include "basis/basis.hpp"
#include "basis/shape_table.hpp"
#include "core/pack.hpp"

namespace femish {

/// Sums over a basis's Gauss points, for eight elements at once. An equation gives only the weights
/// at each point, which include the point's measure.
///
/// A small basis uses one table of products of its functions. A larger tensor product is summed one
/// direction at a time, which for tricubic Hermite takes a twentieth of the operations.
class ShapeIntegrals {
 public:
  /// Where a result goes: entry (i, j) is first[i * row_stride + j * column_stride].
  struct Target {
    Pack* first;
    Offset row_stride;
    Offset column_stride = 0;
  };

  explicit ShapeIntegrals(const Basis& basis);

  Index function_count() const { return values_.row_count(); }

  /// f_i = sum over p of w(p) N_i
  void of_values(std::span<const Pack> weights, Target load);

  /// M_ij = sum over p of w(p) N_i N_j, which is set or added.
  void of_value_products(std::span<const Pack> weights, Target matrix, bool adds);

  /// K_ij = sum over p, a and b of dN_i/dxi_a W_ab(p) dN_j/dxi_b
  void of_slope_products(std::span<const PackTensor> weights, bool is_symmetric, Target matrix);

 private:
  /// One direction's products of two functions, for each way in which they may be differentiated.
  struct Direction {
    Index point_count;
    std::array<PackTable, 4> products;
  };

  void prepare_directions(const Basis& basis);
  void sum_by_direction(std::span<const PackTensor> weights);

  int dimension_;
  ShapeTable shapes_;
  PackTable values_;
  PackTable value_products_;  ///< up to the diagonal; made when it is first needed
  PackTable products_;        ///< whole, or for the last direction
  PackTable symmetric_products_;
  std::vector<Direction> directions_;  ///< but the last; none if the products are whole
  std::vector<Index> places_;          ///< of each entry (i, j) in `sums_`
  std::vector<Index> symmetric_places_;
  std::vector<Pack> first_sums_;
  std::vector<Pack> second_sums_;
  std::vector<Pack> sums_;
};

}  // namespace femish
