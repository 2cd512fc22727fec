#include "physics/elastic/voigt.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/dense.hpp"

namespace femish {

std::vector<std::string> tensor_names(const std::string& prefix) {
  std::vector<std::string> names;
  names.reserve(voigt_names.size());
  for (const std::string_view pair : voigt_names) names.push_back(prefix + std::string(pair));
  return names;
}

Voigt in_axes(const Voigt& tensor, const Axes& axes) {
  Voigt result{};
  for (int place = 0; place < 6; ++place) {
    const auto [a, b] = voigt_pairs[place];
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j)
        result[place] += axes[a][i] * tensor[voigt_place(i, j)] * axes[b][j];
    }
  }
  return result;
}

double deviatoric_product(const Voigt& stress, const Voigt& other) {
  const double mean = (stress[0] + stress[1] + stress[2]) / 3;
  const double other_mean = (other[0] + other[1] + other[2]) / 3;
  double sum = 0;
  for (int i = 0; i < 3; ++i)
    sum += (stress[i] - mean) * (other[i] - other_mean) + 2 * stress[3 + i] * other[3 + i];
  return sum;
}

double von_mises(const Voigt& stress) {
  return std::sqrt(1.5 * deviatoric_product(stress, stress));
}

PrincipalValues principal_values(const Voigt& tensor) {
  std::vector<double> matrix(9);
  for (int i = 0; i < 9; ++i) matrix[i] = tensor[voigt_place(i / 3, i % 3)];
  const EigenPairs pairs = dense_eigenpairs(3, std::move(matrix));
  PrincipalValues principal{};
  for (int i = 0; i < 3; ++i) {
    principal.values[i] = pairs.values[i];
    std::copy_n(pairs.vectors[i].begin(), 3, principal.directions[i].begin());
  }
  return principal;
}

}  // namespace femish
