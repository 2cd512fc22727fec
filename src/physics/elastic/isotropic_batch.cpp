// Isotropic elasticity for eight elements at once. With g_a = grad xi_a, the entries between
// components c and d are
//
//     K_ij = sum over the points of dN_i/dxi_a W_ab dN_j/dxi_b
//     W_ab = measure  (lambda g_a[c] g_b[d] + mu g_a[d] g_b[c] + mu delta_cd g_a . g_b)

#include "physics/elastic/isotropic_batch.hpp"

#include "core/vectorised.hpp"
#include "fem/assembly/batch.hpp"
#include "physics/elastic/hooke.hpp"

namespace femish {
namespace {

class ElasticityKernel {
 public:
  ElasticityKernel(const Problem& problem, double time)
      : material_(problem.materials[0]), plane_(problem.plane), time_(time) {}

  bool operator()(ElementBatch& batch, BatchEquations& equations) {
    const int count = equations.component_count;
    if (batch.mesh().bases[batch.basis()].dimension != count || !find_moduli(batch)) return false;
    for (int c = 0; c < count; ++c) {
      for (int d = 0; d <= c && equations.wants_matrix; ++d) {
        set_weights(batch.points(), c, d);
        equations.integrals.of_slope_products(weights_, c == d, equations.matrix_of(c, d));
        if (d < c) equations.mirror(c, d);
      }
      evaluate(material_[properties::body_force], c, batch, time_, values_);
      vectorised([&] {
        for (std::size_t p = 0; p < values_.size(); ++p) values_[p].lanes *= volumes_[p].lanes;
      });
      equations.integrals.of_values(values_, equations.load_of(c));
    }
    return true;
  }

 private:
  // Each times the point's volume. False unless E > 0 and -1 < nu < 1/2.
  bool find_moduli(ElementBatch& batch) {
    evaluate(material_[properties::thickness], 0, batch, time_, volumes_);
    evaluate(material_[properties::young], 0, batch, time_, mu_);
    evaluate(material_[properties::poisson_ratio], 0, batch, time_, lambda_);
    if (!are_positive(mu_)) return false;
    values_.resize(mu_.size());
    const std::span<const BatchPoint> points = batch.points();
    vectorised([&, shrinkage = plane_ == Plane::stress ? 1.0 : 2.0] {
      for (std::size_t p = 0; p < points.size(); ++p) {
        const Pack::Lanes ratio = lambda_[p].lanes;
        values_[p].lanes = (1 + ratio) * (1 - 2 * ratio);
        volumes_[p].lanes *= points[p].measure.lanes;
        mu_[p].lanes *= volumes_[p].lanes / (2 * (1 + ratio));
        lambda_[p].lanes = 2 * mu_[p].lanes * ratio / (1 - shrinkage * ratio);
      }
    });
    return are_positive(volumes_) && are_positive(values_);
  }

  void set_weights(std::span<const BatchPoint> points, int c, int d) {
    weights_.resize(points.size());
    vectorised([=, lambda = lambda_.data(), mu = mu_.data(), weights = weights_.data()] {
      for (std::size_t p = 0; p < points.size(); ++p) {
        const PackTensor& g = points[p].xi_gradients;
        for (int a = 0; a < 3; ++a) {
          for (int b = 0; b < 3; ++b) {
            Pack shear = g[a][d] * g[b][c];
            if (c == d) shear += dot(g[a], g[b]);
            weights[p][a][b].lanes = (lambda[p] * (g[a][c] * g[b][d]) + mu[p] * shear).lanes;
          }
        }
      }
    });
  }

  Material material_;
  Plane plane_;
  double time_;
  std::vector<Pack> volumes_;
  std::vector<Pack> lambda_;
  std::vector<Pack> mu_;
  std::vector<Pack> values_;
  std::vector<PackTensor> weights_;
};

}  // namespace

BatchKernel batched_isotropic_kernel(const Discretisation& on) {
  const auto& [mesh, problem, space, time] = on;
  const Material& material = problem.materials[0];
  const bool is_isotropic = material.symmetry == Symmetry::natural &&
                            material[properties::young].size() == 1 &&
                            material[properties::poisson_ratio].size() == 1 &&
                            is_zero(material[properties::shear_modulus]);
  const bool is_covered =
      on.suits_batches() && is_isotropic && problem.component_count > 1 &&
      (is_zero(material[properties::expansion]) || is_zero(material[properties::temperature])) &&
      mesh.regions[problem.region].symmetry == CoordinateSystem::Symmetry::none;
  return is_covered ? ElasticityKernel(problem, time) : BatchKernel();
}

}  // namespace femish
