#include "model/profile_solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <unordered_set>

#include "model/equations.hpp"
#include "solvers/direct.hpp"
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

  std::vector<double> solve(std::span<const double> load) const {
    std::vector<double> moved(load.size());
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] = load[old_of_new_[i]];
    moved = solver_->solve(moved);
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

}  // namespace

std::vector<double> solve_within_profile(const Model& model, const Constraints& constraints,
                                         Solution& record) {
  const Equations& equations = model.analysis().equations;
  const ProfileSystem system(model, constraints);
  const auto solve = [&](std::span<const double> load) { return system.solve(load); };
  std::vector<double> unknowns = solve(equations.reduced_load);
  record.solver = "the profile solver";
  record.residual =
      judged_residual(*equations.reduced_stiffness.compressed_rows(), equations.reduced_load,
                      unknowns, model.analysis().settings.tolerance_in_force(), solve);
  return unknowns;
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
