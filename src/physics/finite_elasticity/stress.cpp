#include "physics/finite_elasticity/stress.hpp"

namespace femish::finite {
namespace {

void add_law(const Law& law, Constants constants, const Strain& strain, StressResponse& response) {
  if (law.stress) {
    const Symmetric<Jet> stress = law.stress(strain, constants);
    for (int i = 0; i < 6; ++i) {
      response.stress[i] = stress[i].value;
      response.by_strain[i] = stress[i].gradient;
    }
    return;
  }
  const Jet energy = law.energy(strain, constants);
  for (int i = 0; i < 6; ++i) {
    const double share = i < 3 ? 1 : 0.5;
    response.stress[i] = share * energy.gradient[i];
    for (int j = 0; j < 6; ++j) response.by_strain[i][j] = share * energy.hessian(i, j);
  }
}

// 2 q C^-1, where q = p + K J (J - 1) / 2, d(C^-1) = -C^-1 dC C^-1 and dJ = J C^-1 : dE.
void add_pressure(const MaterialPoint& point, const Strain& strain, StressResponse& response) {
  Symmetric<double> metric{};
  for (int i = 0; i < 6; ++i) metric[i] = 2 * strain[i].value + (i < 3 ? 1 : 0);
  const Tensor dual = inverse(in_full(metric));
  const double volume_ratio = point.bulk_penalty == 0 ? 1 : std::sqrt(determinant(in_full(metric)));
  const double pressure =
      point.pressure + point.bulk_penalty * volume_ratio * (volume_ratio - 1) / 2;
  const double rate = point.bulk_penalty * volume_ratio * (volume_ratio - 0.5);
  for (int i = 0; i < 6; ++i) {
    const auto [a, b] = symmetric_places[i];
    response.by_pressure[i] = 2 * dual[a][b];
    response.stress[i] += 2 * pressure * dual[a][b];
    for (int j = 0; j < 6; ++j) {
      const auto [c, d] = symmetric_places[j];
      response.by_strain[i][j] +=
          (j < 3 ? 2 : 4) * (rate * dual[a][b] * dual[c][d] -
                             pressure * (dual[a][c] * dual[b][d] + dual[a][d] * dual[b][c]));
    }
  }
}

}  // namespace

StressResponse stress_response(const Law& law, const MaterialPoint& point,
                               const Symmetric<double>& strain) {
  Point initial{1, 1, 1};
  for (int i = 0; i < 3 && law.has_initial_stretches; ++i) initial[i] = point.constants.last(3)[i];

  Strain felt;
  Symmetric<double> gain{};
  for (int i = 0; i < 6; ++i) {
    gain[i] = initial[symmetric_places[i][0]] * initial[symmetric_places[i][1]];
    felt[i] = Jet::variable(gain[i] * strain[i] + (i < 3 ? (gain[i] - 1) / 2 : 0), i);
  }
  StressResponse response;
  add_law(law, point.constants, felt, response);
  if (!law.is_compressible) add_pressure(point, felt, response);
  for (Symmetric<double>& row : response.by_strain) {
    for (int j = 0; j < 6; ++j) row[j] *= gain[j];
  }

  if (point.tension != 0) {
    const double stretch = std::sqrt(1 + 2 * strain[0]);
    const double slack = point.tension * (1 - point.tension_slope) / stretch;
    response.stress[0] += slack + point.tension * point.tension_slope * initial[0];
    response.by_strain[0][0] -= slack / (stretch * stretch);
  }
  return response;
}

}  // namespace femish::finite
