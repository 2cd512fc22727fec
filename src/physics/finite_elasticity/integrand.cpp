#include "physics/finite_elasticity/integrand.hpp"

namespace femish::finite {
namespace {

// Something for each entry of dx/dxi, row by row.
using Slopes = std::array<double, 9>;

constexpr int entry(int coordinate, int derivative = 0) { return 4 * coordinate + derivative; }
constexpr int entry_of(int slope) { return entry(slope / 3, 1 + slope % 3); }

// For each component of E, its derivatives with respect to dx/dxi.
Symmetric<Slopes> strain_rates(const Tensor& deformation, const Tensor& to_xi) {
  Symmetric<Slopes> rates{};
  for (int i = 0; i < 6; ++i) {
    const auto [a, b] = symmetric_places[i];
    for (int k = 0; k < 3; ++k) {
      for (int m = 0; m < 3; ++m) {
        rates[i][3 * k + m] =
            (deformation[k][a] * to_xi[m][b] + deformation[k][b] * to_xi[m][a]) / 2;
      }
    }
  }
  return rates;
}

Slopes combined(const Symmetric<double>& weights, const Symmetric<Slopes>& rows) {
  Slopes sum{};
  for (int i = 0; i < 6; ++i) {
    for (int j = 0; j < 9; ++j) sum[j] += weights[i] * rows[i][j];
  }
  return sum;
}

}  // namespace

Tensor position_gradient(const PointFields& fields) {
  return {{{fields[1], fields[2], fields[3]},
           {fields[5], fields[6], fields[7]},
           {fields[9], fields[10], fields[11]}}};
}

Integrand stress_integrand(const PointFields& fields, const Tensor& to_xi, double volume,
                           const Law& law, MaterialPoint material, bool with_tangent) {
  const Tensor deformation = product(position_gradient(fields), to_xi);
  material.pressure = fields[pressure_entry];
  const StressResponse response = stress_response(law, material, green_strain(deformation));

  // In S : dE each shear counts twice.
  const Symmetric<Slopes> rates = strain_rates(deformation, to_xi);
  Symmetric<Slopes> work = rates;
  for (int i = 0; i < 6; ++i) {
    for (double& rate : work[i]) rate *= (i < 3 ? 1 : 2) * volume;
  }

  Integrand integrand;
  const Slopes flux = combined(response.stress, work);
  for (int i = 0; i < 9; ++i) integrand.flux[entry_of(i)] = flux[i];
  integrand.flux[pressure_entry] = volume * (determinant(deformation) - 1);
  if (!with_tangent) return integrand;

  Symmetric<Slopes> stress_rates{};
  for (int i = 0; i < 6; ++i) stress_rates[i] = combined(response.by_strain[i], rates);
  const Slopes by_pressure = combined(response.by_pressure, work);
  const Tensor geometric = congruent(to_xi, in_full(response.stress));
  const Tensor volume_ratio = product(cofactors(deformation), transpose(to_xi));
  for (int i = 0; i < 9; ++i) {
    Slopes row = combined({work[0][i], work[1][i], work[2][i], work[3][i], work[4][i], work[5][i]},
                          stress_rates);
    for (int m = 0; m < 3; ++m) row[i / 3 * 3 + m] += volume * geometric[i % 3][m];
    for (int j = 0; j < 9; ++j) integrand.tangent[entry_of(i)][entry_of(j)] = row[j];
    integrand.tangent[entry_of(i)][pressure_entry] = by_pressure[i];
    integrand.tangent[pressure_entry][entry_of(i)] = volume * volume_ratio[i / 3][i % 3];
  }
  return integrand;
}

Integrand pressure_integrand(const PointFields& fields, const Side& side, double load) {
  // The area vector is the matrix of cofactors of dx/dxi, times the side's normal in xi.
  const Point normal = load * cross(side.tangents[0], side.tangents[1]);
  const Tensor gradient = position_gradient(fields);
  Integrand integrand;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    integrand.flux[entry(i)] = dot(cross(gradient[j], gradient[k]), normal);
    for (int m = 0; m < 3; ++m) {
      integrand.tangent[entry(i)][entry(j, 1 + m)] = cross(gradient[k], normal)[m];
      integrand.tangent[entry(i)][entry(k, 1 + m)] = cross(normal, gradient[j])[m];
    }
  }
  return integrand;
}

Chart::Chart(const CoordinateSystem& system, const PointFields& fields) : fields_(fields) {
  using Factor = std::array<double, 4>;
  const auto linear = [&](int k) { return Factor{fields[entry(k)], 1}; };
  const auto cosine = [&](int k) {
    const double c = std::cos(fields[entry(k)]);
    const double s = std::sin(fields[entry(k)]);
    return Factor{c, -s, -c, s};
  };
  const auto sine = [&](int k) {
    const Factor c = cosine(k);
    return Factor{c[3], c[0], c[1], c[2]};
  };
  const Factor one{1};
  switch (system.kind) {
    case CoordinateSystem::Kind::cartesian:
      factors_ = {{{linear(0), one, one}, {one, linear(1), one}, {one, one, linear(2)}}};
      break;
    case CoordinateSystem::Kind::cylindrical:
      factors_ = {{{linear(0), cosine(1), one}, {linear(0), sine(1), one}, {one, one, linear(2)}}};
      break;
    case CoordinateSystem::Kind::spherical:
      factors_ = {{{linear(0), cosine(1), cosine(2)},
                   {linear(0), sine(1), cosine(2)},
                   {linear(0), one, sine(2)}}};
      break;
    case CoordinateSystem::Kind::prolate:
      const double c = system.focus * std::cosh(fields[0]);
      const double s = system.focus * std::sinh(fields[0]);
      factors_ = {{{Factor{c, s, c, s}, cosine(1), one},
                   {Factor{s, c, s, c}, sine(1), cosine(2)},
                   {Factor{s, c, s, c}, sine(1), sine(2)}}};
  }
}

double Chart::derivative(int axis, int first, int second, int third) const {
  double result = 1;
  for (int k = 0; k < 3; ++k) {
    result *=
        factors_[axis][k][(first == k ? 1 : 0) + (second == k ? 1 : 0) + (third == k ? 1 : 0)];
  }
  return result;
}

PointFields Chart::cartesian() const {
  PointFields result{};
  result[pressure_entry] = fields_[pressure_entry];
  for (int i = 0; i < 3; ++i) {
    result[entry(i)] = derivative(i, -1);
    for (int k = 0; k < 3; ++k) {
      for (int m = 1; m < 4; ++m) result[entry(i, m)] += derivative(i, k) * fields_[entry(k, m)];
    }
  }
  return result;
}

// With y the Cartesian fields and z the others: flux' = J^T flux, where J = dy/dz, and
// tangent' = J^T tangent J + flux . d2y/dz2.
Integrand Chart::pulled_back(const Integrand& in_cartesian) const {
  Integrand result;
  std::array<PointFields, 13> jacobian{};
  jacobian[pressure_entry][pressure_entry] = 1;
  for (int i = 0; i < 3; ++i) {
    for (int k = 0; k < 3; ++k) {
      for (int m = 0; m < 4; ++m) jacobian[entry(i, m)][entry(k, m)] = derivative(i, k);
      for (int l = 0; l < 3; ++l) {
        const double second = derivative(i, k, l);
        result.tangent[entry(k)][entry(l)] += in_cartesian.flux[entry(i)] * second;
        for (int m = 1; m < 4; ++m) {
          const double flux = in_cartesian.flux[entry(i, m)];
          jacobian[entry(i, m)][entry(l)] += second * fields_[entry(k, m)];
          result.tangent[entry(k, m)][entry(l)] += flux * second;
          result.tangent[entry(l)][entry(k, m)] += flux * second;
          for (int n = 0; n < 3; ++n) {
            result.tangent[entry(l)][entry(n)] +=
                flux * derivative(i, k, l, n) * fields_[entry(k, m)];
          }
        }
      }
    }
  }

  for (int y = 0; y < 13; ++y) {
    PointFields row{};
    for (int other = 0; other < 13; ++other) {
      for (int z = 0; z < 13; ++z) row[z] += in_cartesian.tangent[y][other] * jacobian[other][z];
    }
    for (int z = 0; z < 13; ++z) {
      result.flux[z] += jacobian[y][z] * in_cartesian.flux[y];
      for (int other = 0; other < 13; ++other)
        result.tangent[z][other] += jacobian[y][z] * row[other];
    }
  }
  return result;
}

}  // namespace femish::finite
