#include "basis/auxiliary.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"

namespace femish {
namespace {

double legendre_factor(int degree, double xi) {
  if (degree < 2) return degree == 0 ? 1 : xi;
  const double s = 2 * xi - 1;
  return (std::pow(s, degree) - (degree % 2 == 0 ? 1 : s)) / std::tgamma(degree + 1);
}

double pressure_factor(int degree, double xi) {
  if (degree < 3) return degree < 0 ? 0 : legendre_factor(degree, xi);
  if (degree > 7) {
    throw Error(fmt::format("A pressure basis has no polynomial of degree {}", degree))
        .to_fix("in the .ipbase, choose a degree from 0 to 7");
  }
  const double rest = xi - 1;
  return std::array{1 - xi * xi * (3 - 2 * xi), xi * xi * rest * rest, xi * rest * rest,
                    xi * xi * rest, xi * xi * (3 - 2 * xi)}[degree - 3];
}

}  // namespace

int loaded_face(const Auxiliary& auxiliary, int parameter) {
  const int degree = auxiliary.degrees[parameter][2];
  return degree < 0 ? -degree - 1 : -1;
}

double auxiliary_function(const Auxiliary& auxiliary, int parameter, const Xi& xi) {
  if (auxiliary.kind == Auxiliary::Kind::fourier) {
    throw not_implemented("Solving with a Fourier auxiliary basis");
  }
  const auto factor =
      auxiliary.kind == Auxiliary::Kind::legendre ? legendre_factor : pressure_factor;
  double product = 1;
  for (int i = 0; i < 3; ++i) product *= factor(auxiliary.degrees[parameter][i], xi[i]);
  return product;
}

}  // namespace femish
