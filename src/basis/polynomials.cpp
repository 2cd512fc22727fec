#include "basis/polynomials.hpp"

#include <algorithm>
#include <cmath>

#include "basis/shape_table.hpp"
#include "core/index.hpp"

namespace femish {
namespace {

// From values on the even grid to coefficients of powers, a direction at a time: Newton's divided
// differences, multiplied out.
void interpolate(Terms& terms, const Degrees& degrees) {
  int stride = 1;
  for (const int degree : degrees) {
    for (int start = 0; start < term_count(degrees); ++start) {
      if (start / stride % (degree + 1) != 0) continue;
      const auto row = [&](int i) -> double& { return terms[start + i * stride]; };
      for (int order = 1; order <= degree; ++order) {
        for (int i = degree; i >= order; --i) row(i) = (row(i) - row(i - 1)) * degree / order;
      }
      for (int node = degree - 1; node > 0; --node) {
        for (int i = node; i < degree; ++i) row(i) -= row(i + 1) * node / degree;
      }
    }
    stride *= degree + 1;
  }
}

// The coefficients of every shape function are multiples of 1/8, so rounding makes them exact.
double without_rounding_error(double coefficient) { return std::round(8 * coefficient) / 8; }

// 1, t, t^2, t^3, differentiated.
std::array<double, 4> powers(double t, int order) {
  if (order == 0) return {1, t, t * t, t * t * t};
  if (order == 1) return {0, 1, 2 * t, 3 * t * t};
  return {0, 0, 2, 6 * t};
}

}  // namespace

std::vector<Xi> even_grid(const Degrees& degrees) {
  const auto place = [&](int direction, int step) {
    return step == 0 ? 0 : 1.0 * step / degrees[direction];
  };
  std::vector<Xi> grid;
  for (int k = 0; k <= degrees[2]; ++k) {
    for (int j = 0; j <= degrees[1]; ++j) {
      for (int i = 0; i <= degrees[0]; ++i) grid.push_back({place(0, i), place(1, j), place(2, k)});
    }
  }
  return grid;
}

double Polynomial::operator()(const Xi& at) const {
  int term = term_count(degrees);
  double total = 0;
  for (int k = 0; k <= degrees[2]; ++k) {
    double layer = 0;
    for (int j = 0; j <= degrees[1]; ++j) {
      double row = 0;
      for (int i = 0; i <= degrees[0]; ++i) row = row * at[0] + coefficients[--term];
      layer = layer * at[1] + row;
    }
    total = total * at[2] + layer;
  }
  return total;
}

ShapePolynomials::ShapePolynomials(const Basis& basis, const Degrees& degrees,
                                   const std::function<Xi(const Xi&)>& xi_of)
    : degrees_(degrees) {
  Quadrature grid;
  for (const Xi& point : even_grid(degrees)) grid.push_back({xi_of(point), 0});
  const ShapeTable table(basis, grid);
  const std::vector<BasisParameter> parameters = parameters_of(basis);

  std::vector<Terms> functions;
  for (int place = 0; place < size_of(parameters); ++place) {
    Terms terms{};
    for (int point = 0; point < size_of(grid); ++point) terms[point] = table.values(point)[place];
    interpolate(terms, degrees);
    std::transform(terms.begin(), terms.end(), terms.begin(), without_rounding_error);
    if (terms == Terms{}) continue;
    functions.push_back(terms);
    present_.push_back(place);
    constant_.push_back(parameters[place].derivative == 0 ? 1 : 0);
  }
  for (int term = 0; term < size_of(grid); ++term) {
    for (const Terms& function : functions) coefficients_.push_back(function[term]);
  }
}

ShapePolynomials::ShapePolynomials(const Basis& basis, const Domain& domain)
    : ShapePolynomials(basis, domain.own_degrees(degrees_of(basis)),
                       [&](const Xi& own) { return domain.xi_at(own); }) {}

void ShapePolynomials::evaluate(const Xi& at, std::span<double> values,
                                const Degrees& orders) const {
  const std::array factors{powers(at[0], orders[0]), powers(at[1], orders[1]),
                           powers(at[2], orders[2])};
  const std::size_t count = present_.size();
  std::fill_n(values.begin(), count, 0.0);
  const double* coefficient = coefficients_.data();
  for (int k = 0; k <= degrees_[2]; ++k) {
    for (int j = 0; j <= degrees_[1]; ++j) {
      for (int i = 0; i <= degrees_[0]; ++i, coefficient += count) {
        const double term = factors[0][i] * factors[1][j] * factors[2][k];
        for (std::size_t n = 0; n < count; ++n) values[n] += term * coefficient[n];
      }
    }
  }
}

// Working from the first nodal value keeps the digits of a small element far from the origin.
Polynomial ShapePolynomials::interpolant(std::span<const double> parameters) const {
  const std::size_t count = present_.size();
  const double origin = parameters[present_[0]];
  Polynomial result{degrees_, {origin}};
  for (int term = 0; term < term_count(degrees_); ++term) {
    double sum = 0;
    for (std::size_t n = 0; n < count; ++n)
      sum += coefficients_[term * count + n] * (parameters[present_[n]] - constant_[n] * origin);
    result.coefficients[term] += sum;
  }
  return result;
}

}  // namespace femish
