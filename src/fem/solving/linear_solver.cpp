#include "fem/solving/linear_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/interrupt.hpp"
#include "fem/solving/condensation.hpp"
#include "fem/solving/near_null_space.hpp"
#include "solvers/conjugate_gradient.hpp"
#include "solvers/direct.hpp"
#include "solvers/gmres.hpp"
#include "solvers/multigrid/multigrid.hpp"
#include "solvers/residual.hpp"
#include "solvers/tangent_solver.hpp"

namespace femish {
namespace {

using Use = MatrixTraits::Use;

// Why multigrid cannot serve; empty if it can.
std::string_view obstacle_to_multigrid(const SolverSettings& settings, const MatrixTraits& traits) {
  if (!traits.on || !traits.is_assembled) return "a matrix that femish has assembled on a mesh";
  if (!traits.is_definite) return "a matrix that is symmetric and positive definite";
  if (settings.storage != Storage::compressed_row) return "the storage compressed_row";
  if (traits.on->space.component_count() > 3) return "at most three dependent variables";
  return traits.on->is_isoparametric() ? "" : "a solution with the geometry's basis";
}

// Below the first sizes a direct solve takes a few tenths of a second at most, and is exact. Each
// further load costs factors less than it costs multigrid, the more so in a plane.
bool repays_multigrid(const MatrixTraits& traits) {
  const int dimension = traits.on->mesh.dimension();
  const Index size = traits.on->space.size();
  if (dimension == 3) return size >= (traits.use == Use::inverse ? 500'000 : 20'000);
  const bool has_many_loads = traits.use == Use::many_loads || traits.use == Use::inverse;
  return dimension == 2 && size >= (has_many_loads ? 4'000'000 : 50'000);
}

// An .ipsolv's iteration is only a kind.
bool leaves_choice(const SolverSettings& settings) {
  return settings.method == Method::automatic ||
         (settings.is_from_file && settings.method == Method::conjugate_gradients);
}

// The load of a transient that has died away would lose its digits to underflow in the solve, and
// its residual would pass for that of a singular matrix. Scaling by a power of two is exact.
int exponent_if_tiny(std::span<const double> load) {
  double largest = 0;
  for (const double value : load) largest = std::max(largest, std::abs(value));
  return largest > 0 && largest < 1e-100 ? std::ilogb(largest) : 0;
}

void shift_exponents(std::span<double> values, int shift) {
  if (shift == 0) return;
  for (double& value : values) value = std::ldexp(value, shift);
}

template <class Matrix>
Iteration conjugate_gradients_on(Matrix matrix) {
  const auto kept = std::make_shared<const Matrix>(std::move(matrix));
  return [kept, iterate = conjugate_gradients(*kept)](auto... arguments) {
    return iterate(arguments...);
  };
}

Iteration conjugate_gradients_in(Storage storage, const CompressedRowMatrix& matrix) {
  if (!is_symmetric(matrix)) {
    throw Error("Conjugate gradients need a symmetric matrix, and this one is not")
        .to_fix("fem define solve;c method direct, or method gmres");
  }
  if (storage == Storage::stripes) return conjugate_gradients_on(to_stripes(matrix));
  if (storage == Storage::row_column) return conjugate_gradients_on(to_row_column(matrix));
  return conjugate_gradients(matrix);
}

}  // namespace

bool takes_multigrid(const SolverSettings& settings, const MatrixTraits& traits) {
  return obstacle_to_multigrid(settings, traits).empty() &&
         (settings.method == Method::multigrid ||
          (leaves_choice(settings) && repays_multigrid(traits)));
}

Method choose_method(const SolverSettings& settings, const MatrixTraits& traits) {
  if (takes_multigrid(settings, traits)) return Method::multigrid;
  if (settings.method == Method::multigrid) {
    throw Error(fmt::format("Multigrid needs {}", obstacle_to_multigrid(settings, traits)))
        .to_fix("leave the choice to femish: fem define solve;c method auto");
  }
  if (traits.use == Use::inverse) return Method::direct;
  if (!leaves_choice(settings)) return settings.method;
  if (settings.method == Method::automatic && settings.storage != Storage::stripes)
    return Method::direct;
  return traits.is_definite ? Method::conjugate_gradients : Method::gmres;
}

// Rounding can leave a singular matrix a small pivot in place of a zero. The residual tells.
void SolverRecord::require_regular() const {
  if (iterations > 0 || residual < 0.01) return;
  throw Error(
      fmt::format("The matrix is singular or nearly so: the relative residual is {:.2g}", residual))
      .to_fix("look for a part held only through a far weaker one, or for values that overflow");
}

void SolverRecord::check(const SolverSettings& settings, const Warn& warn) const {
  require_regular();
  const bool is_krylov = iterations > 0 && !solver.starts_with("multigrid");
  const double bound = settings.tolerance.value_or(is_krylov ? 1e-8 : 1e-6);
  if (residual <= bound) return;
  warn(iterations > 0
           ? fmt::format("Rounding keeps the residual at {:.2g}, above the tolerance", residual)
           : fmt::format("Rounding leaves a relative residual of {:.2g}, above {:g}", residual,
                         bound));
}

struct LinearSolver::State {
  const BlockMatrix* blocks = nullptr;
  const CompressedRowMatrix* rows = nullptr;
  CompressedRowMatrix own_rows;
  std::vector<double> row_sizes;  ///< of `rows`, once a residual has been judged
  std::string_view name;

  // One of these is ready. Factors keep their analysis for the next matrix.
  Iteration iteration;
  std::optional<DirectSolver> direct;
  std::optional<TangentSolver> tangent;
  std::optional<Condensation> profile;

  std::vector<double> substitute(std::span<const double> load) const {
    return direct ? direct->solve(load) : tangent ? tangent->solve(load) : profile->solve(load);
  }
};

LinearSolver::LinearSolver(SolverSettings settings, MatrixTraits traits,
                           const Constraints& constraints, Reports reports)
    : settings_(std::move(settings)),
      traits_(std::move(traits)),
      constraints_(constraints),
      reports_(std::move(reports)),
      method_(constraints.unknown_count() == 0 ? Method::direct
                                               : choose_method(settings_, traits_)),
      state_(std::make_unique<State>()) {}

LinearSolver::~LinearSolver() = default;

const TangentSolver& LinearSolver::tangent_factors() const { return state_->tangent.value(); }

bool LinearSolver::prepare(const BlockMatrix& matrix) {
  State& state = *state_;
  state.blocks = &matrix;
  if (method_ != Method::multigrid) {
    if (state.own_rows.row_count == 0) {
      state.own_rows = constraints_.reduced(matrix);
    } else {
      constraints_.reduce(matrix, state.own_rows);
    }
    return prepare(state.own_rows);
  }

  std::vector<Index> fixed_rows;
  for (Index dof = 0; dof < constraints_.size(); ++dof) {
    if (constraints_.is_fixed(dof)) fixed_rows.push_back(dof);
  }
  const auto on_iteration = [this](const IterationResult& so_far) {
    if (reports_.progress)
      reports_.progress("Solving", std::log(so_far.residual) / std::log(tolerance()));
  };
  if (reports_.progress) reports_.progress("Setting up multigrid", 0);
  state.iteration = nullptr;
  state.name = "multigrid";
  try {
    state.iteration =
        multigrid(matrix, std::move(fixed_rows), near_null_space(*traits_.on), on_iteration);
  } catch (const Error& failure) {
    fall_back(failure);
  }
  return true;
}

bool LinearSolver::prepare(const CompressedRowMatrix& reduced) {
  State& state = *state_;
  state.rows = &reduced;
  state.row_sizes.clear();
  state.iteration = nullptr;
  if (reduced.row_count == 0) {
    state.name = "every value fixed";
  } else if (method_ == Method::conjugate_gradients) {
    state.name = "conjugate gradients";
    state.iteration = conjugate_gradients_in(settings_.storage, reduced);
  } else if (method_ == Method::gmres) {
    state.name = "GMRES";
    state.iteration = gmres(reduced);
  } else if (method_ == Method::profile) {
    state.name = "the profile solver";
    state.profile.emplace(reduced, settings_, constraints_, traits_.on);
  } else if (traits_.use == Use::tangent && !traits_.is_definite) {
    state.name = "multifrontal LU";
    if (!state.tangent) state.tangent.emplace();
    return state.tangent->factorise(reduced);
  } else {
    if (state.direct) {
      state.direct->refactorise(reduced);
    } else {
      state.direct.emplace(reduced);
    }
    state.name = state.direct->library();
  }
  return true;
}

void LinearSolver::fall_back(const Error& failure) {
  if (interrupt_requested()) throw failure;
  reports_.warn(
      fmt::format("Multigrid has failed, so the solve is direct\n{}.\nTo go straight there: "
                  "fem define solve;c method direct",
                  failure.what()));
  method_ = Method::direct;
  prepare(*state_->blocks);
}

double LinearSolver::tolerance() const {
  return traits_.use == Use::inverse ? 1e-11 : settings_.tolerance_in_force();
}

void LinearSolver::note(const IterationResult& result) const {
  SolverRecord* record = reports_.record;
  if (record == nullptr) return;
  const bool is_limited = method_ == Method::multigrid && result.limited_by_rounding;
  record->solver = is_limited ? "multigrid, to the limit of rounding" : state_->name;
  record->iterations += result.iterations;
  if (!(result.residual <= record->residual)) record->residual = result.residual;
}

void LinearSolver::solve(std::span<double> values) {
  if (method_ == Method::multigrid) {
    for (Index dof = 0; dof < constraints_.size(); ++dof) {
      if (constraints_.is_fixed(dof)) values[dof] = 0;
    }
    try {
      return note(state_->iteration(values, values, tolerance()));
    } catch (const Error& failure) {
      fall_back(failure);
    }
  }
  constraints_.expand(solve_reduced(constraints_.reduced(values)), values);
}

std::vector<double> LinearSolver::solve_reduced(std::span<const double> load) {
  std::vector<double> unknowns(load.begin(), load.end());
  if (load.empty()) {
    note({});
  } else if (method_ == Method::multigrid) {
    std::vector<double> values(constraints_.size());
    constraints_.expand(load, values);
    solve(values);
    unknowns = constraints_.reduced(values);
  } else if (state_->iteration) {
    note(state_->iteration(load, unknowns, tolerance()));
  } else {
    const int exponent = exponent_if_tiny(load);
    std::vector<double> scaled = std::move(unknowns);
    shift_exponents(scaled, -exponent);
    unknowns = state_->substitute(scaled);
    const auto again = [&](std::span<const double> other) { return state_->substitute(other); };
    if (reports_.record != nullptr) {
      if (state_->row_sizes.empty()) state_->row_sizes = row_sizes_of(*state_->rows);
      note({.residual = judged_residual(*state_->rows, state_->row_sizes, scaled, unknowns,
                                        tolerance(), again)});
    }
    shift_exponents(unknowns, exponent);
  }
  return unknowns;
}

}  // namespace femish
