#pragma once

#include <functional>
#include <span>
#include <vector>

#include "basis/domain.hpp"

namespace femish {

/// The number of terms in a polynomial of these degrees.
constexpr int term_count(const Degrees& degrees) {
  return (degrees[0] + 1) * (degrees[1] + 1) * (degrees[2] + 1);
}

/// No basis is more than tricubic.
inline constexpr int most_terms = 64;

/// One number for each product of powers, the first coordinate's running fastest.
using Terms = std::array<double, most_terms>;

/// As many evenly spaced points of the unit box as there are terms, the first coordinate fastest.
std::vector<Xi> even_grid(const Degrees& degrees);

struct Polynomial {
  Degrees degrees;
  Terms coefficients;

  double operator()(const Xi& at) const;
};

/// A basis's nodal shape functions multiplied out into powers. A ShapeTable is quicker at the same
/// few points of every element; these serve for scattered points and for higher derivatives.
class ShapePolynomials {
 public:
  /// As functions of coordinates that `xi_of` turns into xi, in which they have these degrees.
  ShapePolynomials(const Basis& basis, const Degrees& degrees,
                   const std::function<Xi(const Xi&)>& xi_of);

  /// As functions of the domain's own coordinates.
  ShapePolynomials(const Basis& basis, const Domain& domain);

  /// The places, among parameters_of(basis), of the functions that do not vanish throughout.
  const std::vector<int>& present() const { return present_; }

  /// One value for each function present, after differentiating so many times in each direction.
  void evaluate(const Xi& at, std::span<double> values, const Degrees& orders = {}) const;

  /// The interpolant of an element's parameters, one for each of parameters_of(basis).
  Polynomial interpolant(std::span<const double> parameters) const;

 private:
  Degrees degrees_;
  std::vector<int> present_;
  std::vector<double> coefficients_;  ///< by term, then by function present
  std::vector<double> constant_;      ///< the parameters of the function 1
};

}  // namespace femish
