// Poisson's weak form for eight elements at once. With grad N = dN/dxi_a grad xi_a,
//
//     K_ij = sum over the points of dN_i/dxi_a W_ab dN_j/dxi_b
//     W_ab = measure  grad xi_a . k grad xi_b

#include "core/vectorised.hpp"
#include "mesh/material_axes.hpp"
#include "physics/block_system.hpp"

namespace femish {
namespace {

class PoissonKernel {
 public:
  PoissonKernel(const Mesh& mesh, const Problem& problem, double time)
      : material_(problem.materials[0]),
        has_element_axes_(problem.has_element_axes(mesh)),
        time_(time) {}

  bool operator()(ElementBatch& batch, BatchEquations& equations) {
    const std::span<const BatchPoint> points = batch.points();
    const int dimension = batch.mesh().bases[batch.basis()].dimension;
    const int axis_count =
        std::min(size_of(material_.conductivity), has_element_axes_ ? dimension : 3);
    weights_.resize(points.size());
    for (int axis = 0; axis < axis_count; ++axis) {
      evaluate(material_.conductivity, axis, batch, time_, values_);
      multiply_by_measures(points);
      if (!are_positive(values_)) return false;
      axis_count == 1 ? set_isotropic(points, dimension) : add_along(axis, batch);
    }
    equations.integrals.of_slope_products(weights_, true, equations.matrix_of(0, 0));

    evaluate(material_.source, 0, batch, time_, values_);
    multiply_by_measures(points);
    equations.integrals.of_values(values_, equations.load_of(0));
    return true;
  }

 private:
  void multiply_by_measures(std::span<const BatchPoint> points) {
    vectorised([points, values = values_.data()] {
      for (std::size_t p = 0; p < points.size(); ++p) values[p].lanes *= points[p].measure.lanes;
    });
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
  bool has_element_axes_;
  double time_;
  std::vector<Pack> values_;
  std::vector<PackTensor> weights_;
  std::vector<PackTensor> axes_;
};

}  // namespace

BatchKernel batched_poisson(const Mesh& mesh, const Problem& problem, double time) {
  const bool is_covered = problem.equation <= Equation::poisson && !problem.five_point &&
                          problem.component_count == 1 &&
                          !problem.materials[0].conductivity.empty();
  return is_covered ? PoissonKernel(mesh, problem, time) : BatchKernel();
}

}  // namespace femish
