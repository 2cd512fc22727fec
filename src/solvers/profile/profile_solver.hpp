#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/index.hpp"
#include "core/vector_unit.hpp"
#include "solvers/profile/profile_settings.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

struct ProfileOptions {
  /// As the user gave them, or already resolved.
  ProfileSettings settings;
  /// Substructuring: the last `kept_count` equations are condensed onto, not eliminated.
  Index kept_count = 0;
  /// Names an equation in an error, as in "node 17". The default is "equation N", from 1.
  /// It is called only during construction, and perhaps on another thread.
  std::function<std::string(Index)> name_equation;
  /// A unit that this processor lacks gives way to the widest that it has.
  VectorUnit vector_unit = widest_vector_unit();
};

struct ProfileStatistics {
  ProfileSettings settings;  ///< in force
  VectorUnit vector_unit = VectorUnit::portable;
  bool symmetric = false;          ///< whether AU was left out; never so in the slab format
  Offset stored_values = 0;        ///< in AL, D and AU, with their padding
  std::size_t peak_bytes = 0;      ///< of memory, besides the caller's matrix and vectors
  std::size_t file_bytes = 0;      ///< 0 in memory
  double elimination_seconds = 0;  ///< without laying out, loading, reading and writing
};

/// Solves A x = b by factorising A within its profile: A = L D U, with U = L^T if A is symmetric.
/// Only the slab format pivots. Results do not depend on the thread count or the memory bound,
/// except through the dense solve of a condensed system.
///
/// With equations kept, A and b split into an eliminated part 1 and a kept part 2:
///
///     A* = A22 - A21 A11^-1 A12        b* = b2 - A21 A11^-1 b1        A* x2 = b*
///
/// Out of core, solves share a buffer, so one solver serves one thread at a time.
class ProfileSolver {
 public:
  /// Factorises `matrix`, and keeps no reference to it. Throws an Error for a zero pivot, a memory
  /// bound that is too small, or a scratch file that cannot be written. A* may be singular.
  explicit ProfileSolver(const CompressedRowMatrix& matrix, const ProfileOptions& options = {});
  ProfileSolver(ProfileSolver&&) noexcept;
  ProfileSolver& operator=(ProfileSolver&&) noexcept;
  ~ProfileSolver();

  /// x = A^-1 b, over all the equations. Throws an Error if A* is singular.
  std::vector<double> solve(std::span<const double> load) const;

  /// A*, by rows: kept_count^2 values.
  std::span<const double> condensed_matrix() const;
  /// b*, from the whole of b.
  std::vector<double> condensed_load(std::span<const double> load) const;
  /// The whole of x, from the whole of b and an x2 that the caller has found.
  std::vector<double> recover(std::span<const double> load,
                              std::span<const double> kept_solution) const;

  const ProfileStatistics& statistics() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace femish
