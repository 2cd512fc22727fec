#pragma once

#include <array>
#include <string_view>

#include "mesh/geometry/material_axes.hpp"

namespace femish {

/// A symmetric tensor as xx, yy, zz, xy, yz, xz, which is VTK's order. In a body of revolution z is
/// the hoop direction. A strain that meets a stiffness has twice the tensor's shear components.
using Voigt = std::array<double, 6>;

inline constexpr std::array<std::array<int, 2>, 6> voigt_pairs{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};
inline constexpr std::array<std::string_view, 6> voigt_names{"xx", "yy", "zz", "xy", "yz", "xz"};

/// "stress_xx" and so on, given "stress_".
std::vector<std::string> tensor_names(const std::string& prefix);

/// The place of component (i, j).
constexpr int voigt_place(int i, int j) { return i == j ? i : i + j == 1 ? 3 : i + j == 3 ? 4 : 5; }

inline double dot(const Voigt& a, const Voigt& b) {
  return (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) + (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]);
}

/// a_i . T a_j
Voigt in_axes(const Voigt& tensor, const Axes& axes);

/// s : T, where s is the deviator of the stress.
double deviatoric_product(const Voigt& stress, const Voigt& other);

/// sqrt(3/2 s : s)
double von_mises(const Voigt& stress);

struct PrincipalValues {
  std::array<double, 3> values;  ///< ascending
  Axes directions;
};

PrincipalValues principal_values(const Voigt& tensor);

}  // namespace femish
