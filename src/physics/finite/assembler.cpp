#include "physics/finite/assembler.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish::finite {
namespace {

// What one element adds to a Balance, besides its residual.
struct Tally {
  double force_scale = 0;
  int inverted_count = 0;
  double greatest_swelling = 0;
};

}  // namespace

bool Balance::is_finite() const {
  return std::ranges::all_of(residual, [](double value) { return std::isfinite(value); });
}

Assembler::Assembler(const Body& body, const Unknowns& unknowns)
    : body_(body),
      maker_(body),
      first_points_{0},
      workers_(omp_get_max_threads(), ElementEquations(body)) {
  for (const Index element : body.layout.elements()) {
    check_interrupt();
    const Patch& patch = patches_.emplace_back(maker_.at_gauss_points(element));
    first_points_.push_back(first_points_.back() + size_of(patch.points));
    for (const ReferencePoint& point : patch.points) {
      volume_ += point.volume;
      if (std::isfinite(determinant(point.to_xi))) continue;
      throw Error(fmt::format("Element {} has no volume at one of its Gauss points",
                              body.mesh.elements.numbers[element]))
          .to_fix("check its nodes and their derivatives");
    }
  }
  colour(unknowns);
}

void Assembler::colour(const Unknowns& unknowns) {
  std::vector<Index> waiting = first_indices(size_of(patches_));
  std::vector<Index> last_colour(body_.layout.size(), no_index);
  for (Index colour = 0; !waiting.empty(); ++colour) {
    colours_.emplace_back();
    std::erase_if(waiting, [&](Index place) {
      const std::span<const Index> dofs = body_.layout.dofs(patches_[place].element);
      const auto is_taken = [&](Index dof) {
        return last_colour[unknowns.leader_of(dof)] == colour;
      };
      if (std::ranges::any_of(dofs, is_taken)) return false;
      for (const Index dof : dofs) last_colour[unknowns.leader_of(dof)] = colour;
      colours_.back().push_back(place);
      return true;
    });
  }
}

std::vector<double> Assembler::tensions() const {
  std::vector<double> result;
  for (const Patch& patch : patches_) {
    for (const ReferencePoint& point : patch.points) result.push_back(point.tension);
  }
  return result;
}

std::size_t Assembler::inverted_count(std::span<const double> changes) const {
  std::size_t count = 0;
  std::vector<double> parameters;
  for (const Patch& patch : patches_) {
    gather(body_.layout, patch.element, changes, parameters);
    for (int point = 0; point < size_of(patch.points); ++point) {
      const PointFields fields = in_cartesian(body_.system(), patch.fields(point, parameters));
      if (patch.points[point].swelling(fields) <= 0) ++count;
    }
  }
  return count;
}

Balance Assembler::balance(std::span<const double> changes, const Loads& loads) {
  return sum(changes, loads, {}, nullptr);
}

Balance Assembler::linearise(std::span<const double> changes, const Loads& loads,
                             std::span<const double> pending, TangentMatrix& tangent) {
  tangent.clear();
  return sum(changes, loads, pending, &tangent);
}

Balance Assembler::sum(std::span<const double> changes, const Loads& loads,
                       std::span<const double> pending, TangentMatrix* tangent) {
  for (const auto& [side, pressures] : loads.pressures) {
    if (sides_.contains(side)) continue;
    sides_[side] = {sides_of(body_.mesh.basis_of(side.element))[side.side], maker_.on(side)};
  }
  std::vector<double> tensions = loads.tensions;
  tensions.resize(first_points_.back());

  Balance result{std::vector<double>(body_.layout.size())};
  std::vector<Tally> tallies(patches_.size());
  const auto add = [&](Index place, ElementEquations& equations, std::vector<double>& ahead) {
    const Patch& patch = patches_[place];
    const bool with_tangent = tangent != nullptr && tangent->involves(place);
    equations.start(patch, changes, std::span(tensions).subspan(first_points_[place]),
                    with_tangent);
    for (auto load = loads.pressures.lower_bound({patch.element, 0});
         load != loads.pressures.end() && load->first.element == patch.element; ++load) {
      const LoadedSide& loaded = sides_.at(load->first);
      equations.add_pressure(loaded.patch, loaded.side, load->second);
    }
    if (with_tangent) tangent->add(place, equations);
    ahead.clear();
    if (with_tangent && !pending.empty()) gather(body_.layout, patch.element, pending, ahead);

    Tally& tally = tallies[place] = {0, equations.inverted_count(), equations.greatest_swelling()};
    const std::span<const Index> dofs = body_.layout.dofs(patch.element);
    for (Index i = 0; i < size_of(dofs); ++i) {
      double value = equations.residual()[i];
      if (!ahead.empty())
        value = std::inner_product(ahead.begin(), ahead.end(), equations.tangent_row(i), value);
      value *= body_.layout.factors(patch.element)[i];
      result.residual[dofs[i]] += value;
      if (i < patch.starts[pressure_variable]) tally.force_scale += std::abs(value);
    }
  };
  for (const std::vector<Index>& places : colours_) {
    for_each_range(size_of(places), 2, [&](Index begin, Index end) {
      ElementEquations& equations = workers_[omp_get_thread_num()];
      std::vector<double> ahead;
      for (Index i = begin; i < end && !interrupt_requested(); ++i)
        add(places[i], equations, ahead);
    });
    check_interrupt();
  }

  for (std::size_t place = 0; place < tallies.size(); ++place) {
    result.force_scale += tallies[place].force_scale;
    result.greatest_swelling = std::max(result.greatest_swelling, tallies[place].greatest_swelling);
    result.inverted.insert(result.inverted.end(), tallies[place].inverted_count,
                           patches_[place].element);
  }
  add_dead_loads(loads, result.residual);
  return result;
}

void Assembler::add_dead_loads(const Loads& loads, std::vector<double>& residual) const {
  for (std::size_t dof = 0; dof < loads.forces.size(); ++dof) residual[dof] -= loads.forces[dof];
  for (int axis = 0; axis < 3; ++axis) {
    if (loads.gravity[axis] == 0) continue;
    for (const Patch& patch : patches_) {
      const std::span<const Index> dofs = body_.layout.dofs(patch.element);
      const std::span<const double> factors = body_.layout.factors(patch.element);
      for (int point = 0; point < size_of(patch.points); ++point) {
        const double weight =
            loads.gravity[axis] * patch.points[point].density * patch.points[point].volume;
        const double* function = patch.shapes(point, 4 * axis);
        for (Index i = patch.starts[axis]; i < patch.starts[axis + 1]; ++i)
          residual[dofs[i]] += weight * factors[i] * *function++;
      }
    }
  }
}

}  // namespace femish::finite
