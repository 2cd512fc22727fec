#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "core/index.hpp"
#include "solvers/profile/profile_settings.hpp"

namespace femish {

enum class Method { automatic, direct, profile, conjugate_gradients, gmres, multigrid };
enum class Storage { compressed_row, row_column, stripes };

constexpr bool is_iterative(Method method) { return method >= Method::conjugate_gradients; }

/// Their words in `fem define solve;c`.
constexpr std::string_view name_of(Method method) {
  return std::array{
      "auto", "direct", "profile", "cg", "gmres", "multigrid"}[static_cast<int>(method)];
}
constexpr std::string_view name_of(Storage storage) {
  return std::array{"compressed_row", "row_column", "stripes"}[static_cast<int>(storage)];
}

/// What the user asks of the linear solver.
struct SolverSettings {
  Method method = Method::automatic;
  Storage storage = Storage::compressed_row;
  std::optional<double> tolerance;
  ProfileSettings profile;
  std::vector<Index> substructure;  ///< the nodes, or imported rows, to condense onto
  bool is_from_file = false;        ///< the method is then only a kind: direct or iterative

  double tolerance_in_force() const { return tolerance.value_or(1e-8); }
};

}  // namespace femish
