#include "model/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "model/analysis.hpp"
#include "model/equations.hpp"
#include "solvers/conjugate_gradient.hpp"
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
    const std::optional<Dofs> dofs =
        model.is_imported() ? std::nullopt : std::optional(model.dofs());
    const std::vector<Index>& members = model.analysis().settings.substructure;
    const std::unordered_set<Index> is_member(members.begin(), members.end());
    std::vector<bool> kept(old_of_new_.size());
    for (Index unknown = 0; unknown < size_of(kept); ++unknown) {
      const Index dof = constraints.dof_of(unknown);
      kept[unknown] = is_member.contains(dofs ? dofs->node_of(dof) : dof);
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
      if (!dofs) return fmt::format("row {}", dof + 1);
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

std::vector<double> iterate(const Model& model, Solution& solution, const Warn& warn) {
  const Equations& equations = model.analysis().equations;
  if (!is_symmetric(*equations.reduced_stiffness.compressed_rows())) {
    throw Error("Conjugate gradients need a symmetric matrix, and this one is not")
        .to_fix("fem define solve;c method direct");
  }
  std::vector<double> unknowns(equations.reduced_load.size());
  const ConjugateGradientResult result = std::visit(
      [&](const auto& matrix) {
        return solve_by_conjugate_gradients(matrix, equations.reduced_load, unknowns,
                                            model.analysis().settings.tolerance_in_force());
      },
      equations.reduced_stiffness.in_storage());
  if (result.limited_by_rounding) {
    warn(
        fmt::format("Rounding keeps the residual at {:.2g}, above the tolerance", result.residual));
  }
  solution.solver = "conjugate gradients";
  solution.iterations = result.iterations;
  solution.residual = result.residual;
  return unknowns;
}

std::vector<double> eliminate(const Model& model, const Constraints& constraints,
                              Solution& solution, const Warn& warn) {
  const auto matrix = model.analysis().equations.reduced_stiffness.compressed_rows();
  const std::span<const double> load = model.analysis().equations.reduced_load;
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

void find_range(const Model& model, Solution& solution) {
  const bool has_derivatives =
      !model.is_imported() && std::any_of(model.mesh.bases.begin(), model.mesh.bases.end(),
                                          [](const Basis& basis) { return basis.has_slopes(); });
  const std::optional<Dofs> dofs = has_derivatives ? std::optional(model.dofs()) : std::nullopt;
  solution.least = solution.greatest = solution.values.front();
  for (Index dof = 0; dof < size_of(solution.values); ++dof) {
    if (dofs && !dofs->is_value(dof)) continue;
    solution.least = std::min(solution.least, solution.values[dof]);
    solution.greatest = std::max(solution.greatest, solution.values[dof]);
  }
}

Dofs dofs_of_solution(const Model& model) {
  model.require_solution();
  if (model.is_imported()) {
    throw Error("The solution is that of an imported matrix, which has no nodes")
        .to_fix("fem export matrix;NAME YP");
  }
  return model.dofs();
}

}  // namespace

void solve(Model& model, const Warn& warn) {
  const Constraints constraints = form_reduced_equations(model, /*must_be_held=*/true, warn);
  in_stage("SOLVE_SYSTEM", [&] {
    Solution solution{.unknown_count = constraints.unknown_count()};
    const std::vector<double> unknowns =
        model.analysis().settings.method_in_force() == Method::conjugate_gradients
            ? iterate(model, solution, warn)
            : eliminate(model, constraints, solution, warn);
    solution.values = ReservedArray<double>(constraints.expanded(unknowns));
    find_range(model, solution);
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

std::vector<double> nodal_solution(const Model& model) {
  const Dofs dofs = dofs_of_solution(model);
  std::vector<double> values(model.mesh.nodes.size(), std::nan(""));
  for (Index node = 0; node < size_of(values); ++node) {
    if (dofs.at_node(node) != no_index)
      values[node] = model.analysis().solution.values[dofs.at_node(node)];
  }
  return values;
}

ElementSolution::ElementSolution(const Model& model)
    : dofs_(dofs_of_solution(model)), values_(model.analysis().solution.values) {}

bool ElementSolution::gather(Index element, std::vector<double>& parameters) const {
  const std::span<const double> factors = dofs_.factors(element);
  parameters.clear();
  for (const Index dof : dofs_.of_elements()[element]) {
    parameters.push_back(values_[dof] * (factors.empty() ? 1 : factors[parameters.size()]));
  }
  return !parameters.empty();
}

}  // namespace femish
