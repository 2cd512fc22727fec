#include "model/system_solver.hpp"

#include <algorithm>

#include "solvers/direct.hpp"
#include "solvers/gmres.hpp"
#include "solvers/profile/profile_solver.hpp"

namespace femish {

PreparedSolver prepare_solver(CompressedRowMatrix matrix, const SolveSettings& settings,
                              bool is_definite, Solution& record) {
  if (matrix.row_count == 0) {
    record.solver = "every value fixed";
    return [](std::span<const double>) { return std::vector<double>(); };
  }
  const Method method = settings.method_in_force(is_definite);
  const auto kept = std::make_shared<const CompressedRowMatrix>(std::move(matrix));
  const auto with_factors = [&](auto factors) -> PreparedSolver {
    return [kept, factors, &record](std::span<const double> load) {
      std::vector<double> unknowns = factors->solve(load);
      record.residual = std::max(record.residual, relative_residual(*kept, load, unknowns));
      return unknowns;
    };
  };
  if (method == Method::direct) {
    const auto factors = std::make_shared<DirectSolver>(*kept);
    record.solver = factors->library();
    return with_factors(factors);
  }
  if (method == Method::profile) {
    record.solver = "the profile solver";
    return with_factors(std::make_shared<ProfileSolver>(*kept, ProfileOptions{settings.profile}));
  }

  if (method != Method::gmres) require_symmetric(*kept);
  record.solver = method == Method::gmres ? "GMRES" : "conjugate gradients";
  return [kept, method, tolerance = settings.tolerance_in_force(),
          &record](std::span<const double> load) {
    std::vector<double> unknowns(load.size());
    const ConjugateGradientResult result =
        method == Method::gmres ? solve_by_gmres(*kept, load, unknowns, tolerance)
                                : solve_by_conjugate_gradients(*kept, load, unknowns, tolerance);
    record.iterations += result.iterations;
    record.residual = std::max(record.residual, result.residual);
    return unknowns;
  };
}

void require_symmetric(const CompressedRowMatrix& matrix) {
  if (is_symmetric(matrix)) return;
  throw Error("Conjugate gradients need a symmetric matrix, and this one is not")
      .to_fix("fem define solve;c method direct, or method gmres");
}

}  // namespace femish
