#include "solvers/profile/profile_solver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "solvers/profile/condensed_system.hpp"
#include "solvers/profile/slab_factors.hpp"
#include "solvers/profile/triangle_factors.hpp"

namespace femish {
namespace {

void check_shape(const CompressedRowMatrix& matrix, Index kept_count) {
  require_square(matrix, "The profile solver");
  if (std::ssize(matrix.values) != matrix.entry_count()) {
    throw Error("The matrix has a pattern but no values");
  }
  if (kept_count < 0 || kept_count > matrix.row_count) {
    throw Error(fmt::format("Cannot keep {} of {} equations", kept_count, matrix.row_count));
  }
}

void check_length(std::string_view name, std::span<const double> values, Index length) {
  if (size_of(values) == length) return;
  throw Error(fmt::format("The {} has {} values for {} equations", name, values.size(), length));
}

}  // namespace

struct ProfileSolver::State {
  Index order;
  Index kept_count;
  std::unique_ptr<profile::Factors> factors;
  profile::CondensedSystem condensed;
  ProfileStatistics statistics;

  std::vector<double> eliminated(std::span<const double> load) const {
    check_length("load", load, order);
    std::vector<double> x(load.begin(), load.end());
    factors->forward(x);
    return x;
  }
};

ProfileSolver::ProfileSolver(const CompressedRowMatrix& matrix, const ProfileOptions& options)
    : state_(std::make_unique<State>(State{matrix.row_count, options.kept_count})) {
  const Index kept_count = options.kept_count;
  check_shape(matrix, kept_count);
  const profile::PivotCheck check(matrix, options.name_equation);

  ProfileStatistics& statistics = state_->statistics;
  statistics.settings = resolve(options.settings, kept_count > 0).in_force;
  statistics.vector_unit = std::min(options.vector_unit, widest_vector_unit());
  const ProfileSettings& settings = statistics.settings;
  const profile::StripKernels kernels =
      profile::kernels_for(settings, kept_count > 0, statistics.vector_unit);

  if (settings.format == ProfileFormat::slab) {
    state_->factors = std::make_unique<profile::SlabFactors>(matrix, settings, kernels, check);
  } else {
    const Index pivot_count = matrix.row_count - kept_count;
    statistics.symmetric = is_symmetric(matrix);
    statistics.stored_values = matrix.row_count;  // D
    auto factors = std::make_unique<profile::TriangleFactors>(
        matrix, statistics.symmetric, pivot_count, settings, kernels, check,
        profile::CondensedSystem::bytes_for(kept_count));
    if (kept_count > 0) {
      state_->condensed = {factors->trailing_square(pivot_count), kept_count, pivot_count, check};
    }
    state_->factors = std::move(factors);
  }

  const profile::StripStore& store = state_->factors->store();
  statistics.stored_values += store.value_count();
  statistics.peak_bytes = store.peak_bytes();
  statistics.file_bytes = store.file_bytes();
  statistics.elimination_seconds = store.elimination_seconds();
}

ProfileSolver::ProfileSolver(ProfileSolver&&) noexcept = default;
ProfileSolver& ProfileSolver::operator=(ProfileSolver&&) noexcept = default;
ProfileSolver::~ProfileSolver() = default;

std::vector<double> ProfileSolver::solve(std::span<const double> load) const {
  std::vector<double> x = state_->eliminated(load);
  state_->condensed.solve(std::span(x).last(state_->kept_count));
  state_->factors->backward(x);
  return x;
}

std::span<const double> ProfileSolver::condensed_matrix() const {
  return state_->condensed.matrix();
}

std::vector<double> ProfileSolver::condensed_load(std::span<const double> load) const {
  const std::vector<double> x = state_->eliminated(load);
  return {x.end() - state_->kept_count, x.end()};
}

std::vector<double> ProfileSolver::recover(std::span<const double> load,
                                           std::span<const double> kept_solution) const {
  check_length("kept solution", kept_solution, state_->kept_count);
  std::vector<double> x = state_->eliminated(load);
  std::copy(kept_solution.begin(), kept_solution.end(), x.end() - state_->kept_count);
  state_->factors->backward(x);
  return x;
}

const ProfileStatistics& ProfileSolver::statistics() const { return state_->statistics; }

}  // namespace femish
