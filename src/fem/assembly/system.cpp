#include "fem/assembly/system.hpp"

#include <algorithm>
#include <cmath>

#include "core/pages.hpp"
#include "fem/assembly/boundary_terms.hpp"
#include "fem/assembly/pattern.hpp"

namespace femish {
namespace {

bool is_nonlinear(const Term& term) { return term.dependence == Dependence::nonlinear; }

void require_finite(const Sums& sums) {
  const auto are_finite = [](std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
  };
  if (are_finite(sums.load) && (sums.matrix == nullptr || are_finite(row_norms(*sums.matrix))))
    return;
  throw Error("The assembled equations are not finite")
      .to_fix("choose units that bring the coefficients and coordinates nearer to 1");
}

}  // namespace

System::System(const Discretisation& on, Stencils stencils)
    : on_(on), assembler_(std::move(stencils)) {
  Form form = on.problem.equation->form(on);
  terms_ = std::move(form.terms);
  inertia_ = std::move(form.inertia);
  body_count_ = terms_.size();
  std::ranges::move(boundary_terms(on), std::back_inserter(terms_));
}

bool System::is_linear() const { return std::ranges::none_of(terms_, is_nonlinear); }

bool System::is_definite() const { return std::ranges::all_of(terms_, &Term::is_definite); }

BlockMatrix System::pattern() const {
  return on_.problem.five_point ? pattern_along_edges(assembler_.stencils(), on_.mesh)
                                : pattern_of(assembler_.stencils());
}

void System::add_linear(const Sums& sums, const std::function<void()>& check_elements) const {
  bool is_sound = false;
  for (const Term& term : terms_) {
    if (!is_nonlinear(term) && assembler_.add(term, sums)) is_sound = true;
  }
  const bool has_axis =
      on_.mesh.regions[on_.problem.region].symmetry != CoordinateSystem::Symmetry::none;
  if (check_elements && (!is_sound || has_axis)) check_elements();
  require_finite(sums);
}

void System::add_inertia(const Sums& sums) const {
  if (inertia_.empty()) {
    throw Error("A static problem has no matrix GM")
        .to_fix("it belongs to diffusion, elasticity and modal problems");
  }
  for (const Term& term : inertia_) assembler_.add(term, sums);
  require_finite(sums);
}

void System::add_nonlinear(const Sums& sums) const {
  for (const Term& term : terms_) {
    if (is_nonlinear(term)) assembler_.add(term, sums);
  }
}

Array<double> System::body_load(std::span<const double> values) const {
  Array<double> load = zeros<double>(on_.space.size());
  for (const Term& term : body())
    assembler_.add(term,
                   {.load = load, .values = values.first(is_nonlinear(term) ? values.size() : 0)});
  return load;
}

Array<double> System::applied_forces(std::span<const double> values) const {
  Array<double> forces = zeros<double>(on_.space.size());
  for (const Term& term : terms().subspan(body_count_))
    assembler_.add(term, {.load = forces, .values = values});
  return forces;
}

// At a fixed dof, what enters is what the elements alone leave out of balance.
BoundaryForces System::boundary_forces(const Constraints& constraints,
                                       std::span<const double> values,
                                       std::span<const double> rates) const {
  const Stencils& all = assembler_.stencils();
  const Assembler beside_fixed(all.only([&](Index element) {
    return std::ranges::any_of(all[element], [&](Index point) {
      for (int component = 0; component < all.width; ++component) {
        if (constraints.is_fixed(point * all.width + component)) return true;
      }
      return false;
    });
  }));
  BoundaryForces forces{zeros<double>(on_.space.size()), applied_forces(values)};
  for (const Term& term : body())
    beside_fixed.add(term, {.load = forces.total, .values = values, .weight = -1});
  for (const Term& term : inertia().first(rates.empty() ? 0 : inertia_.size()))
    beside_fixed.add(term, {.load = forces.total, .values = rates, .weight = -1});
  for (Index dof = 0; dof < constraints.size(); ++dof) {
    if (!constraints.is_fixed(dof)) forces.total[dof] = forces.applied[dof];
  }
  return forces;
}

void System::review(std::span<const double> values, const Warn& warn) const {
  for (const Term& term : terms_) {
    if (term.review) term.review(values, warn);
  }
}

}  // namespace femish
