#pragma once

#include <memory>
#include <span>

#include "core/index.hpp"
#include "distributed/team.hpp"

namespace femish::distributed {

/// PETSc and MPI run for as long as this lives. They leave signals and error messages to femish.
class Petsc {
 public:
  /// The first word names the program; the rest are PETSc's options.
  explicit Petsc(std::vector<std::string> words);
  ~Petsc();
  Petsc(const Petsc&) = delete;
  Petsc& operator=(const Petsc&) = delete;

  /// Those that nothing has asked for.
  static std::vector<std::string> unused_options();

 private:
  std::vector<std::string> words_;
  std::vector<char*> pointers_;
};

enum class Algorithm { conjugate_gradients, gmres, cholesky };

/// Classical coarsening is the faster, but suits only a matrix with one value at each node.
enum class Multigrid { classical, aggregation };

struct Convergence {
  std::string solver;  ///< in PETSc's words
  int iterations = 0;
  double residual = 0;  ///< |b - A x| / |b|, computed afresh
  bool is_limited_by_rounding = false;
};

/// A symmetric positive definite matrix of square blocks, of which each rank stores a run of rows.
/// Rows and columns are counted over all ranks.
class SharedMatrix {
 public:
  /// For each of this rank's block rows, how many blocks lie in its own columns, and in others'.
  SharedMatrix(const Team& team, int block_size, std::span<const Index> own_counts,
               std::span<const Index> other_counts);
  ~SharedMatrix();

  /// Adds a dense matrix, by rows. Block rows and columns that are no_index are passed over.
  void add_blocks(std::span<const Index> rows, std::span<const Index> columns,
                  std::span<const double> values);

  /// Follows the last addition. The modes, over this rank's rows, are the motions that cost no
  /// energy: multigrid keeps them on every level.
  void finish(std::vector<Numbers> modes);

  /// Over this rank's rows. PETSc's options override the algorithm and the tolerance. Throws unless
  /// the true residual meets the tolerance, or is as small as rounding allows.
  Convergence solve(std::span<const double> load, std::span<double> solution, Algorithm algorithm,
                    Multigrid multigrid, double tolerance) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace femish::distributed
