#pragma once

#include "fem/assembly/form_point.hpp"
#include "fem/problem/equation.hpp"

namespace femish {

namespace properties {
extern const Property conductivity;
extern const Property source;
extern const Property wave_number;
extern const Property capacity;
extern const Property velocity;
extern const Property growth;  ///< a source that is proportional to u
extern const Property decay;   ///< cm's "Grad Mass flow" along each axis: a negative growth
}  // namespace properties

/// A material at one point.
struct LocalMaterial {
  const Material& material;
  FormPoint& point;

  /// One component of a property; 0 if it has not been given, and has no default.
  double operator()(const Property& property, int component = 0) const {
    return point(material[property], component);
  }
  /// The same, for one that must be given, and above 0.
  double positive(const Property& property) const { return point.positive(material, property); }
};

/// What tells one scalar equation from another.
struct LowerOrder {
  Point drift{};        ///< b
  double reaction = 0;  ///< r
};

/// They may vary from point to point only as the material does.
using LowerTerms = LowerOrder (*)(const LocalMaterial& at);

/// b . grad u - div(k grad u) + r u = f, with k the conductivity and f the source:
///
///     K_ij = integral of grad N_i . k grad N_j + N_i b . grad N_j + r N_i N_j
///     f_i  = integral of f N_i
///
/// Several dependent variables are not coupled. With `lower` terms it is taken to anchor u and not
/// to be definite, unless the equation says otherwise.
Term scalar_term(const Discretisation& on, LowerTerms lower = nullptr);

/// -k grad u, for each dependent variable.
std::vector<Derived> fluxes(const Discretisation& on);

/// k at a point: isotropic, or the sum over the material axes of k_i a_i a_i.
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

/// The same term for eight elements at once; empty for a problem that it does not cover.
BatchKernel batched_scalar_kernel(const Discretisation& on, LowerTerms lower);

}  // namespace femish
