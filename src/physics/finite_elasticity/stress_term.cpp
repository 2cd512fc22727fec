#include "physics/finite_elasticity/stress_term.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "physics/finite_elasticity/element_equations.hpp"

namespace femish::finite {
namespace {

// What one element adds to a Balance, besides its residual.
struct Tally {
  double force_scale = 0;
  int inverted_count = 0;
  double greatest_volume_ratio = 0;
};

}  // namespace

bool Balance::is_finite() const {
  return std::ranges::all_of(residual, [](double value) { return std::isfinite(value); });
}

StressTerm::StressTerm(const Body& body, const Constraints& constraints)
    : body_(body),
      maker_(body),
      assembler_(body.layout.stencils(), /*remembers_places=*/true),
      patches_(body.mesh.elements.size()),
      first_points_(patches_.size()),
      is_movable_(patches_.size()) {
  Offset point_count = 0;
  for (const Index element : body.layout.elements()) {
    check_interrupt();
    const Patch& patch = patches_[element] = maker_.at_gauss_points(element);
    first_points_[element] = std::exchange(point_count, point_count + size_of(patch.points));
    is_movable_[element] =
        !std::ranges::all_of(body.layout.stencils()[element].first(patch.starts[pressure_variable]),
                             [&](Index dof) { return constraints.is_fixed(dof); });
    for (const ReferencePoint& point : patch.points) {
      volume_ += point.volume;
      if (std::isfinite(determinant(point.to_xi))) continue;
      throw Error(fmt::format("Element {} has no volume at one of its Gauss points",
                              body.mesh.elements.numbers[element]))
          .to_fix("check its nodes and their derivatives");
    }
  }
  first_points_.push_back(point_count);
}

std::vector<double> StressTerm::tensions() const {
  std::vector<double> result;
  for (const Patch& patch : patches_) {
    for (const ReferencePoint& point : patch.points) result.push_back(point.tension);
  }
  return result;
}

std::size_t StressTerm::inverted_count(std::span<const double> changes) const {
  std::size_t count = 0;
  std::vector<double> parameters;
  for (const Patch& patch : patches_) {
    body_.layout.stencils().gather(patch.element, changes, 1, parameters);
    for (int point = 0; point < size_of(patch.points); ++point) {
      const PointFields fields = in_cartesian(body_.system(), patch.fields(point, parameters));
      if (patch.points[point].volume_ratio(fields) <= 0) ++count;
    }
  }
  return count;
}

Balance StressTerm::balance(std::span<const double> changes, const Loads& loads,
                            BlockMatrix* tangent) {
  for (const auto& [side, pressures] : loads.pressures) {
    if (sides_.contains(side)) continue;
    sides_[side] = {sides_of(body_.mesh.basis_of(side.element))[side.side], maker_.on(side)};
  }
  std::vector<double> tensions = loads.tensions;
  tensions.resize(first_points_.back());

  std::vector<Tally> tallies(patches_.size());
  const auto kernel = [&, equations = ElementEquations(body_)](LocalEquations& local) mutable {
    const Patch& patch = patches_[local.element];
    if (!is_movable_[local.element]) local.matrix.clear();
    equations.start(patch, std::span(tensions).subspan(first_points_[local.element]), local);
    for (auto load = loads.pressures.lower_bound({local.element, 0});
         load != loads.pressures.end() && load->first.element == local.element; ++load) {
      const LoadedSide& loaded = sides_.at(load->first);
      equations.add_pressure(loaded.patch, loaded.side, load->second);
    }
    Tally& tally =
        tallies[local.element] = {0, equations.inverted_count(), equations.greatest_volume_ratio()};
    for (Index i = 0; i < patch.starts[pressure_variable]; ++i)
      tally.force_scale +=
          std::abs(local.load[i] * body_.layout.stencils().factor(local.element, i));
    equations.add_weight(patch, loads.gravity);
  };

  Balance result{loads.forces};
  result.residual.resize(body_.layout.size());
  assembler_.add(
      {.kernel = kernel, .sharing = Term::Sharing::in_rounds, .dependence = Dependence::nonlinear},
      {tangent, result.residual, changes});
  for (double& value : result.residual) value = 0 - value;
  for (Index element = 0; element < size_of(tallies); ++element) {
    result.force_scale += tallies[element].force_scale;
    result.greatest_volume_ratio =
        std::max(result.greatest_volume_ratio, tallies[element].greatest_volume_ratio);
    result.inverted.insert(result.inverted.end(), tallies[element].inverted_count, element);
  }
  return result;
}

}  // namespace femish::finite
