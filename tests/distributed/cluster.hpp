#pragma once

#include <memory>

#include "support/workspace.hpp"

namespace femish::testing {

/// False, after saying that the test is skipped, if femish-mpi cannot be run.
bool has_mpi();

/// A workspace in which mpirun starts ranks on this machine, over shared memory and loopback.
/// mpirun refuses root, so root runs it as nobody. The workspace has its own copy of femish-mpi,
/// since nobody may be unable to read the build directory.
class Cluster {
 public:
  Cluster();

  const Workspace& workspace() const { return *workspace_; }

  Launch launch(int rank_count, const Words& arguments) const;

  /// As Workspace's.
  Outcome script(int rank_count, std::string_view text, Words flags = {}) const;
  Outcome pipe(int rank_count, std::string_view lines, Words flags = {}) const;

 private:
  std::unique_ptr<Workspace> workspace_;
};

/// Whether both runs succeeded and list the same names, with values that agree to 1e-7 of the
/// larger of the value and 1. How the solver got there is not compared.
Verdict lists_the_same(const Outcome& found, const Outcome& serial);

}  // namespace femish::testing
