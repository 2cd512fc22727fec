#pragma once

#include "core/point.hpp"
#include "physics/laws/jet.hpp"

namespace femish::finite {

/// A 3 x 3 matrix, by rows.
using Tensor = std::array<Point, 3>;

/// The row and column of each component of a Symmetric.
inline constexpr Symmetric<std::array<int, 2>> symmetric_places{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};

inline Tensor in_full(const Symmetric<double>& s) {
  return {{{s[0], s[3], s[4]}, {s[3], s[1], s[5]}, {s[4], s[5], s[2]}}};
}

inline Symmetric<double> upper_triangle(const Tensor& a) {
  return {a[0][0], a[1][1], a[2][2], a[0][1], a[0][2], a[1][2]};
}

inline Tensor transpose(const Tensor& a) {
  return {{{a[0][0], a[1][0], a[2][0]}, {a[0][1], a[1][1], a[2][1]}, {a[0][2], a[1][2], a[2][2]}}};
}

inline Tensor scaled(double scale, const Tensor& a) {
  return {scale * a[0], scale * a[1], scale * a[2]};
}

inline Tensor product(const Tensor& a, const Tensor& b) {
  const auto row = [&](int i) { return a[i][0] * b[0] + a[i][1] * b[1] + a[i][2] * b[2]; };
  return {row(0), row(1), row(2)};
}

/// A S A^T
inline Tensor congruent(const Tensor& a, const Tensor& s) {
  return product(product(a, s), transpose(a));
}

/// The derivative of the determinant: det A times the transpose of its inverse.
inline Tensor cofactors(const Tensor& a) {
  return {cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])};
}

inline double determinant(const Tensor& a) { return dot(a[0], cross(a[1], a[2])); }

inline Tensor inverse(const Tensor& a) {
  return scaled(1 / determinant(a), transpose(cofactors(a)));
}

/// E = (F^T F - I) / 2
inline Symmetric<double> green_strain(const Tensor& deformation) {
  Symmetric<double> strain = upper_triangle(product(transpose(deformation), deformation));
  for (int i = 0; i < 6; ++i) strain[i] = (strain[i] - (i < 3 ? 1 : 0)) / 2;
  return strain;
}

}  // namespace femish::finite
