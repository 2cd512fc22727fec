#pragma once

#include <optional>

#include "core/error.hpp"
#include "model/analysis.hpp"
#include "physics/constraints.hpp"

namespace femish {

/// Brings GK and GR up to date, in the storage chosen, assembling them if they are missing or
/// stale.
void form_equations(Model& model, const Warn& warn);

/// Assembles GK and GR even if they stand, or came from a file.
void reassemble_equations(Model& model, const Warn& warn);

/// Brings GKK and GRR up to date too. With `must_be_held`, a problem that has nothing fixed, or a
/// piece with nothing fixed, is an error.
Constraints form_reduced_equations(Model& model, bool must_be_held, const Warn& warn);

/// For a problem that `prefers_multigrid`: brings GK up to date in blocks, and GR. It asks the
/// ledger for GKK and GRR, but does not form them.
Constraints form_block_equations(Model& model, const Warn& warn);

/// For a solve that keeps its matrices as workspace: checks the elements, and asks the ledger for
/// what GK and GKK would take.
Constraints admit_equations(Model& model, double time, const Warn& warn);

/// Takes GK, GR or both from a file. A matrix of the problem's own order replaces its GK, and the
/// fixed values apply to it; any other stands alone.
void adopt_equations(Model& model, std::optional<CompressedRowMatrix> matrix,
                     std::optional<Array<double>> load, const Warn& warn);

}  // namespace femish
