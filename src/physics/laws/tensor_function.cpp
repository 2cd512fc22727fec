#include "physics/laws/tensor_function.hpp"

#include <algorithm>
#include <limits>

#include "physics/elastic/voigt.hpp"
#include "physics/finite_elasticity/tensor.hpp"

namespace femish::finite {
namespace {

constexpr int symmetric_place(int i, int j) { return i == j ? i : i + j + 2; }

// A S A^T
Symmetric<Jet> turned(const Tensor& a, const Symmetric<Jet>& s) {
  Symmetric<Jet> result;
  for (int place = 0; place < 6; ++place) {
    const auto [i, j] = symmetric_places[place];
    for (int other = 0; other < 6; ++other) {
      const auto [k, l] = symmetric_places[other];
      const double weight = a[i][k] * a[j][l] + (k == l ? 0 : a[i][l] * a[j][k]);
      result[place] = result[place] + weight * s[other];
    }
  }
  return result;
}

// Those of f at three ascending points. A quotient loses its digits as the points close up, so an
// estimate from the derivatives is preferred wherever it lies within the quotient's rounding error.
class DividedDifferences {
 public:
  DividedDifferences(const ScalarFunction& f, const std::array<double, 3>& points) : x_(points) {
    for (int i = 0; i < 3; ++i) {
      const Jet at = f(Jet::variable(x_[i], 0));
      values_[i] = at.value;
      slopes_[i] = at.gradient[0];
      curvatures_[i] = at.hessian(0, 0);
      rounding_ += std::numeric_limits<double>::epsilon() *
                   (std::abs(values_[i]) + std::abs(slopes_[i]) + std::abs(curvatures_[i]));
    }
  }

  double value(int i) const { return values_[i]; }

  double first(int i, int j) const {
    const double gap = x_[j] - x_[i];
    const double estimate =
        (slopes_[i] + slopes_[j]) / 2 + gap * (curvatures_[i] - curvatures_[j]) / 12;
    const double rise = values_[j] - values_[i];
    return gap == 0 || std::abs(rise - gap * estimate) <= rounding_ ? estimate : rise / gap;
  }

  double second(std::array<int, 3> points) const {
    std::ranges::sort(points);
    const auto [i, j, k] = points;
    const double gap = x_[k] - x_[i];
    const double estimate = (curvatures_[i] + curvatures_[j] + curvatures_[k]) / 6;
    const double rise = first(j, k) - first(i, j);
    return gap * std::abs(rise - gap * estimate) <= rounding_ ? estimate : rise / gap;
  }

 private:
  std::array<double, 3> x_;
  std::array<double, 3> values_{};
  std::array<double, 3> slopes_{};
  std::array<double, 3> curvatures_{};
  double rounding_ = 0;
};

PrincipalValues principal_values_of(const Symmetric<Jet>& tensor) {
  Voigt values{};
  for (int place = 0; place < 6; ++place) {
    const auto [i, j] = symmetric_places[place];
    values[voigt_place(i, j)] = tensor[place].value;
  }
  return principal_values(values);
}

// In the principal axes, Daleckii and Krein's series in the tensor's change D, to second order:
//
//     F_ij = f(x_i) delta_ij + f[x_i, x_j] D_ij + the sum over k of f[x_i, x_k, x_j] D_ik D_kj
class PrincipalSeries {
 public:
  PrincipalSeries(const Symmetric<Jet>& tensor, const ScalarFunction& f)
      : principal_(principal_values_of(tensor)),
        differences_(f, principal_.values),
        change_(turned(axes(), tensor)) {
    for (Jet& component : change_) component.value = 0;
  }

  const Tensor& axes() const { return principal_.directions; }

  Jet component(int i, int j) const {
    Jet sum = differences_.first(i, j) * change(i, j) + (i == j ? differences_.value(i) : 0);
    for (int k = 0; k < 3; ++k)
      sum = sum + differences_.second({i, k, j}) * change(i, k) * change(k, j);
    return sum;
  }

 private:
  const Jet& change(int i, int j) const { return change_[symmetric_place(i, j)]; }

  PrincipalValues principal_;
  DividedDifferences differences_;
  Symmetric<Jet> change_;
};

}  // namespace

Jet principal_sum(const Symmetric<Jet>& tensor, const ScalarFunction& f) {
  const PrincipalSeries series(tensor, f);
  return series.component(0, 0) + series.component(1, 1) + series.component(2, 2);
}

Symmetric<Jet> tensor_function(const Symmetric<Jet>& tensor, const ScalarFunction& f) {
  const PrincipalSeries series(tensor, f);
  Symmetric<Jet> in_principal_axes;
  for (int place = 0; place < 6; ++place)
    in_principal_axes[place] =
        series.component(symmetric_places[place][0], symmetric_places[place][1]);
  return turned(transpose(series.axes()), in_principal_axes);
}

}  // namespace femish::finite
