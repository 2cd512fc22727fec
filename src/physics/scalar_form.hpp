#pragma once

#include "physics/assembly.hpp"
#include "physics/form_point.hpp"

namespace femish {

/// Every scalar equation is a case of
///
///     b . grad u - div(k grad u) + r u = f
///
/// with k the material's conductivity. Its weak form is
///
///     K_ij = integral of grad N_i . k grad N_j + N_i b . grad N_j + r N_i N_j
///     f_i  = integral of f N_i
struct ScalarTerms {
  Point drift{};        ///< b
  double reaction = 0;  ///< r
  double source = 0;    ///< f
};

using ScalarEquation = ScalarTerms (*)(const Material& material, FormPoint& point);

/// Several dependent variables are not coupled.
ElementKernel scalar_kernel(const Mesh& mesh, const Problem& problem, double time,
                            ScalarEquation equation);

/// M_ij = integral of weight N_i N_j, for each component.
ElementKernel mass_kernel(const Mesh& mesh, const Problem& problem, double time,
                          double (*weight)(const Material&, const FormPoint&));

/// k at a point: isotropic, or sum over the material axes of k_i a_i a_i.
class Conductivity {
 public:
  /// Only a transient problem can do without conduction.
  Conductivity(const Problem& problem, const Material& material, FormPoint& point);

  Point operator()(const Point& gradient) const {
    if (axes_ == nullptr) return along_[0] * gradient;
    Point product{};
    for (int i = 0; i < 3; ++i)
      product = product + along_[i] * dot((*axes_)[i], gradient) * (*axes_)[i];
    return product;
  }

 private:
  std::array<double, 3> along_{};
  const Axes* axes_ = nullptr;
};

}  // namespace femish
