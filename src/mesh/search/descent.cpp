#include "mesh/search/descent.hpp"

#include <cmath>
#include <optional>

namespace femish {
namespace {

constexpr int most_steps = 60;
constexpr double trusted_step = 1e-4;  // rounding could hide the gain from a shorter one
constexpr double last_step = 1e-7;     // which leaves an error of about its square

// f(u) = |r|^2 / 2 with r = x(u) - target, in `N` dimensions.
template <int N>
class Descent {
 public:
  Descent(const Patches& patches, const Cell& cell, const Point& target)
      : patches_(patches), cell_(cell), target_(target) {}

  Minimum from(const Xi& start) {
    move_to(start);
    for (int count = 0; count < most_steps; ++count) {
      const Xi step = feasible_step();
      const double size = std::max({std::abs(step[0]), std::abs(step[1]), std::abs(step[2])});
      if (size < last_step) {
        finish_with(step);
        break;
      }
      if (!advance(step, size)) break;
    }
    return {u_, dot(residual_, residual_), is_held()};
  }

 private:
  using Mask = std::array<bool, N>;

  void move_to(const Xi& u) {
    u_ = u;
    jet_ = patches_.at(cell_.patch, u);
    residual_ = jet_.position - target_;
  }

  double slope(int i) const { return dot(residual_, jet_.tangents[i]); }
  double metric(int i, int j) const { return dot(jet_.tangents[i], jet_.tangents[j]); }

  bool is_blocked(int i, double motion) const {
    return motion < 0 ? u_[i] == cell_.low[i] : motion > 0 && u_[i] == cell_.high[i];
  }

  // Solves H s = -grad f in the free directions, by elimination. H is the Hessian, or else that of
  // Gauss and Newton, which leaves out curvature. Nothing if H is not positive definite.
  std::optional<Xi> solve(const Mask& is_free, bool with_curvature) const {
    std::array<std::array<double, N>, N> h{};
    Xi step{};
    for (int i = 0; i < N; ++i) {
      h[i][i] = 1;
      if (!is_free[i]) continue;
      step[i] = -slope(i);
      for (int j = 0; j <= i; ++j) {
        if (is_free[j])
          h[i][j] = metric(i, j) + (with_curvature ? dot(residual_, jet_.bends[i][j]) : 0);
      }
      if (!with_curvature) h[i][i] *= 1 + 1e-12;
    }
    for (int k = 0; k < N; ++k) {
      if (!(h[k][k] > 0)) return std::nullopt;
      h[k][k] = 1 / h[k][k];
      for (int i = k + 1; i < N; ++i) {
        for (int j = k + 1; j <= i; ++j) h[i][j] -= h[i][k] * h[j][k] * h[k][k];
        step[i] -= h[i][k] * step[k] * h[k][k];
      }
    }
    for (int k = N - 1; k >= 0; --k) {
      for (int i = k + 1; i < N; ++i) step[k] -= h[i][k] * step[i];
      step[k] *= h[k][k];
    }
    return step;
  }

  // A direction is held if it has collapsed, or if the gradient or the step would leave the cell.
  Xi feasible_step() const {
    double trace = 0;
    for (int i = 0; i < N; ++i) trace += metric(i, i);
    Mask is_free;
    for (int i = 0; i < N; ++i)
      is_free[i] = metric(i, i) > 1e-24 * trace && !is_blocked(i, -slope(i));
    while (true) {
      std::optional<Xi> step = solve(is_free, true);
      if (!step) step = solve(is_free, false);
      if (!step) return {};
      int blocked = 0;
      while (blocked < N && !is_blocked(blocked, (*step)[blocked])) ++blocked;
      if (blocked == N) return *step;
      is_free[blocked] = false;
    }
  }

  // Goes as far as the border allows, and then less until f falls. False if it never does.
  bool advance(const Xi& step, double size) {
    double fraction = 1;
    for (int i = 0; i < N; ++i) {
      const double room = (step[i] < 0 ? cell_.low[i] : cell_.high[i]) - u_[i];
      if (std::abs(room) < fraction * std::abs(step[i])) fraction = room / step[i];
    }
    const Xi origin = u_;
    const double before = dot(residual_, residual_);
    for (bool is_first = true; is_first || fraction * size > last_step; is_first = false) {
      move_to(inside(origin + fraction * step));
      if (dot(residual_, residual_) < before || (is_first && fraction * size < trusted_step))
        return true;
      fraction /= 3;
    }
    move_to(origin);
    return false;
  }

  // So short a step needs no evaluation.
  void finish_with(const Xi& step) {
    const Xi u = inside(u_ + step);
    for (int i = 0; i < N; ++i) residual_ = residual_ + (u[i] - u_[i]) * jet_.tangents[i];
    u_ = u;
  }

  // Whatever is within rounding of the border is put on it.
  Xi inside(Xi u) const {
    for (int i = 0; i < N; ++i) {
      if (u[i] < cell_.low[i] + 1e-15) u[i] = cell_.low[i];
      if (u[i] > cell_.high[i] - 1e-15) u[i] = cell_.high[i];
    }
    return u;
  }

  bool is_held() const {
    for (int i = 0; i < N; ++i) {
      if (is_blocked(i, -slope(i)) &&
          slope(i) * slope(i) > 1e-12 * metric(i, i) * dot(residual_, residual_))
        return true;
    }
    return false;
  }

  const Patches& patches_;
  const Cell& cell_;
  const Point& target_;
  Xi u_;
  Jet jet_;
  Point residual_;
};

}  // namespace

Minimum descend(const Patches& patches, const Cell& cell, const Point& target, Xi start) {
  switch (patches.domain(cell.patch).dimension()) {
    case 1:
      return Descent<1>(patches, cell, target).from(start);
    case 2:
      return Descent<2>(patches, cell, target).from(start);
    default:
      return Descent<3>(patches, cell, target).from(start);
  }
}

}  // namespace femish
