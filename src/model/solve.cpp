#include "model/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "model/analysis.hpp"
#include "model/equations.hpp"
#include "model/multigrid_solve.hpp"
#include "model/system_solver.hpp"
#include "model/timing.hpp"
#include "solvers/direct.hpp"
#include "solvers/gmres.hpp"
#include "solvers/profile/profile_solver.hpp"

namespace femish {
namespace {

// The profile solver on GKK, with the substructure's unknowns moved to the end.
class ProfileSystem {
 public:
  ProfileSystem(const Model& model, const Constraints& constraints)
      : old_of_new_(first_indices(constraints.unknown_count())), load_(old_of_new_.size()) {
    // An imported matrix has rows in place of nodes.
    const Dofs* dofs = model.is_imported() ? nullptr : &model.dofs();
    const std::vector<Index>& members = model.analysis().settings.substructure;
    const std::unordered_set<Index> is_member(members.begin(), members.end());
    std::vector<bool> kept(old_of_new_.size());
    for (Index unknown = 0; unknown < size_of(kept); ++unknown) {
      const Index dof = constraints.dof_of(unknown);
      kept[unknown] = is_member.contains(dofs != nullptr ? dofs->node_of(dof) : dof);
    }
    const auto first_kept = std::stable_partition(old_of_new_.begin(), old_of_new_.end(),
                                                  [&](Index unknown) { return !kept[unknown]; });
    kept_count_ = static_cast<Index>(old_of_new_.end() - first_kept);
    if (kept_count_ == 0 && !model.analysis().settings.substructure.empty()) {
      throw Error("The substructure has no unknowns to condense onto")
          .to_fix("choose nodes that are not fixed");
    }

    std::vector<Index> new_of_old(old_of_new_.size());
    for (Index equation = 0; equation < size_of(old_of_new_); ++equation) {
      new_of_old[old_of_new_[equation]] = equation;
      load_[equation] = model.analysis().equations.reduced_load[old_of_new_[equation]];
    }
    const auto name_equation = [&](Index equation) {
      const Index dof = constraints.dof_of(old_of_new_[equation]);
      if (dofs == nullptr) return fmt::format("row {}", dof + 1);
      return fmt::format("node {}", model.mesh.nodes.numbers[dofs->node_of(dof)]);
    };
    const ProfileOptions options{model.analysis().settings.profile, kept_count_, name_equation};
    const auto matrix = model.analysis().equations.reduced_stiffness.compressed_rows();
    if (kept_count_ == 0) {
      solver_.emplace(*matrix, options);
    } else {
      solver_.emplace(permuted(*matrix, new_of_old), options);
    }
  }

  std::vector<double> solve() const {
    const std::vector<double> moved = solver_->solve(load_);
    std::vector<double> unknowns(moved.size());
    for (std::size_t i = 0; i < moved.size(); ++i) unknowns[old_of_new_[i]] = moved[i];
    return unknowns;
  }

  LinearSystem condensed() const {
    std::vector<MatrixEntry> entries;
    for (const double value : solver_->condensed_matrix()) {
      const auto place = std::div(std::ssize(entries), Offset{kept_count_});
      entries.push_back({static_cast<Index>(place.quot), static_cast<Index>(place.rem), value});
    }
    const std::vector<double> load = solver_->condensed_load(load_);
    return {compress(kept_count_, kept_count_, std::move(entries)), {load.begin(), load.end()}};
  }

 private:
  std::vector<Index> old_of_new_;
  std::vector<double> load_;
  Index kept_count_ = 0;
  std::optional<ProfileSolver> solver_;
};

std::vector<double> iterate(const Model& model, Method method, Solution& solution,
                            const Warn& warn) {
  const Equations& equations = model.analysis().equations;
  const double tolerance = model.analysis().settings.tolerance_in_force();
  std::vector<double> unknowns(equations.reduced_load.size());
  const TimedPhase phase(*model.timing, "iteration");
  ConjugateGradientResult result;
  if (method == Method::gmres) {
    result = solve_by_gmres(*equations.reduced_stiffness.compressed_rows(), equations.reduced_load,
                            unknowns, tolerance);
  } else {
    require_symmetric(*equations.reduced_stiffness.compressed_rows());
    std::visit(
        [&]<class Format>(const Format& matrix) {
          if constexpr (!std::is_same_v<Format, BlockMatrix>)  // only GK is ever in blocks
            result =
                solve_by_conjugate_gradients(matrix, equations.reduced_load, unknowns, tolerance);
        },
        equations.reduced_stiffness.in_storage());
  }
  if (result.limited_by_rounding) {
    warn(
        fmt::format("Rounding keeps the residual at {:.2g}, above the tolerance", result.residual));
  }
  solution.solver = method == Method::gmres ? "GMRES" : "conjugate gradients";
  solution.iterations = result.iterations;
  solution.residual = result.residual;
  return unknowns;
}

std::vector<double> eliminate(const Model& model, const Constraints& constraints,
                              Solution& solution, const Warn& warn) {
  const auto matrix = model.analysis().equations.reduced_stiffness.compressed_rows();
  const std::span<const double> load = model.analysis().equations.reduced_load;
  const TimedPhase phase(*model.timing, "factorisation");
  DirectSolution direct =
      model.analysis().settings.method == Method::profile && !load.empty()
          ? DirectSolution{ProfileSystem(model, constraints).solve(), "the profile solver"}
          : solve_directly(*matrix, load);
  solution.solver = load.empty() ? "every value fixed" : direct.library;
  solution.residual = relative_residual(*matrix, load, direct.values);

  // Rounding can leave a singular matrix a small pivot in place of a zero. The residual tells.
  if (!(solution.residual < 0.01)) {
    throw Error(fmt::format("The matrix is singular or nearly so: the relative residual is {:.2g}",
                            solution.residual))
        .to_fix("look for a part held only through a far weaker one, or for values that overflow");
  }
  if (const double bound = model.analysis().settings.tolerance.value_or(1e-6);
      solution.residual > bound) {
    warn(fmt::format("Rounding leaves a relative residual of {:.2g}, above {:g}", solution.residual,
                     bound));
  }
  return std::move(direct.values);
}

}  // namespace

void solve(Model& model, const Warn& warn) {
  const bool tries_multigrid = prefers_multigrid(model);
  if (tries_multigrid && solve_with_multigrid(model, warn)) return;
  const Constraints constraints = form_reduced_equations(model, /*must_be_held=*/true, warn);
  in_stage("SOLVE_SYSTEM", [&] {
    Solution solution{.unknown_count = constraints.unknown_count()};
    const Method method = tries_multigrid
                              ? Method::direct
                              : model.analysis().settings.method_in_force(
                                    model.is_imported() || model.required_problem().is_definite());
    const std::vector<double> unknowns =
        method == Method::conjugate_gradients || method == Method::gmres
            ? iterate(model, method, solution, warn)
            : eliminate(model, constraints, solution, warn);
    solution.values = ReservedArray<double>(constraints.expanded(unknowns));
    model.analysis().solution = std::move(solution);
  });
}

LinearSystem condense(Model& model, const Warn& warn) {
  if (model.analysis().settings.substructure.empty()) {
    throw Error("There is no substructure to condense onto")
        .to_fix("first: fem define solve;c substructure nodes LIST");
  }
  const Constraints constraints = form_reduced_equations(model, /*must_be_held=*/false, warn);
  return ProfileSystem(model, constraints).condensed();
}

}  // namespace femish
