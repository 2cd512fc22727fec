// The scalar term, with no drift, for eight elements at once. With grad N = dN/dxi_a grad xi_a,
//
//     K_ij = sum over the points of dN_i/dxi_a W_ab dN_j/dxi_b
//     W_ab = measure  grad xi_a . k grad xi_b

#include "core/vectorised.hpp"
#include "fem/assembly/batch.hpp"
#include "mesh/geometry/material_axes.hpp"
#include "physics/scalar/scalar_form.hpp"

namespace femish {
namespace {

class ScalarKernel {
 public:
  ScalarKernel(const Discretisation& on, LowerTerms lower)
      : material_(on.problem.materials[0]),
        lower_(lower),
        has_element_axes_(on.problem.has_element_axes(on.mesh)),
        time_(on.time) {}

  bool operator()(ElementBatch& batch, BatchEquations& equations) {
    const auto& [drift, reaction] = lower_order_in(batch);
    if (drift != Point{} || (equations.wants_matrix && !set_matrix(batch, reaction, equations)))
      return false;
    evaluate(material_[properties::source], 0, batch, time_, values_);
    multiply_by_measures(batch.points(), values_);
    equations.integrals.of_values(values_, equations.load_of(0));
    return true;
  }

 private:
  bool set_matrix(ElementBatch& batch, double reaction, BatchEquations& equations) {
    const std::span<const BatchPoint> points = batch.points();
    const int dimension = batch.mesh().bases[batch.basis()].dimension;
    const int axis_count =
        std::min(size_of(material_[properties::conductivity]), has_element_axes_ ? dimension : 3);
    weights_.resize(points.size());
    for (int axis = 0; axis < axis_count; ++axis) {
      evaluate(material_[properties::conductivity], axis, batch, time_, values_);
      multiply_by_measures(points, values_);
      if (!are_positive(values_)) return false;
      axis_count == 1 ? set_isotropic(points, dimension) : add_along(axis, batch);
    }
    equations.integrals.of_slope_products(weights_, true, equations.matrix_of(0, 0));
    if (reaction == 0) return true;
    for (Pack& value : values_) value.fill(reaction);
    multiply_by_measures(points, values_);
    equations.integrals.of_value_products(values_, equations.matrix_of(0, 0), /*adds=*/true);
    return true;
  }

  // The material is the same everywhere, so one point of each basis speaks for all.
  const LowerOrder& lower_order_in(ElementBatch& batch) {
    const auto [known, is_new] = lower_orders_.try_emplace(batch.basis());
    if (is_new && lower_ != nullptr) {
      FormPoint point(time_, has_element_axes_);
      point.enter(batch.map_of(0), batch.basis());
      point.move_to(0);
      known->second = lower_({material_, point});
    }
    return known->second;
  }

  void set_isotropic(std::span<const BatchPoint> points, int dimension) {
    vectorised([=, values = values_.data(), weights = weights_.data()] {
      for (std::size_t p = 0; p < points.size(); ++p) {
        const PackTensor& gradients = points[p].xi_gradients;
        for (int a = 0; a < dimension; ++a) {
          for (int b = 0; b <= a; ++b) {
            weights[p][b][a].lanes = weights[p][a][b].lanes =
                values[p].lanes * dot(gradients[a], gradients[b]).lanes;
          }
        }
      }
    });
  }

  void find_axes(ElementBatch& batch) {
    axes_.resize(weights_.size());
    if (!has_element_axes_) {
      for (PackTensor& axes : axes_) {
        for (int k = 0; k < 3; ++k) axes[k][k].fill(1);
      }
      return;
    }
    for (int lane = 0; lane < Pack::width; ++lane) {
      const std::vector<Axes> axes = material_axes(batch.map_of(lane));
      for (std::size_t p = 0; p < axes.size(); ++p) {
        for (int k = 0; k < 9; ++k) axes_[p][k / 3][k % 3].set(lane, axes[p][k / 3][k % 3]);
      }
    }
  }

  // k is the sum over the material axes m of k_m m m.
  void add_along(int axis, ElementBatch& batch) {
    const std::span<const BatchPoint> points = batch.points();
    if (axis == 0) {
      std::fill(weights_.begin(), weights_.end(), PackTensor{});
      find_axes(batch);
    }
    vectorised([&] {
      for (std::size_t p = 0; p < points.size(); ++p) {
        PackVector along;
        for (int a = 0; a < 3; ++a) along[a] = dot(points[p].xi_gradients[a], axes_[p][axis]);
        for (int k = 0; k < 9; ++k)
          weights_[p][k / 3][k % 3] += values_[p] * along[k / 3] * along[k % 3];
      }
    });
  }

  Material material_;
  LowerTerms lower_;
  std::map<Index, LowerOrder> lower_orders_;  ///< by basis
  bool has_element_axes_;
  double time_;
  std::vector<Pack> values_;
  std::vector<PackTensor> weights_;
  std::vector<PackTensor> axes_;
};

}  // namespace

BatchKernel batched_scalar_kernel(const Discretisation& on, LowerTerms lower) {
  bool is_covered = on.suits_batches() && on.space.component_count() == 1;
  on.problem.for_each_coefficient([&](const Property& property, const Coefficient& coefficient) {
    if (lower != nullptr && &property != &properties::source && !coefficient.constant())
      is_covered = false;
  });
  return is_covered ? ScalarKernel(on, lower) : BatchKernel();
}

}  // namespace femish
