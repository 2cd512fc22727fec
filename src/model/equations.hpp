#pragma once

#include "fem/assembly/system.hpp"
#include "model/analysis.hpp"
#include "model/model.hpp"

namespace femish {

// CMISS's GK, GR, GKK and GRR, which the model keeps for a steady linear problem and the ledger
// counts for every problem.

/// Those of the chosen problem at time 0; none for an imported matrix.
Constraints stored_constraints(const Model& model);

/// Of the matrix that a steady solve would have.
MatrixTraits steady_traits(const Model& model);

/// Throws if the problem has nothing fixed, or a piece that can move freely.
void require_held(const System& system, const Constraints& constraints);

/// Brings GK and GR up to date, in the storage chosen, assembling them if they are missing or
/// stale.
void form_equations(Model& model, const Warn& warn);

/// Assembles GK and GR even if they stand, or came from a file.
void reassemble_equations(Model& model, const Warn& warn);

/// Brings GKK and GRR up to date too.
void form_reduced_equations(Model& model, const Constraints& constraints, const Warn& warn);

/// For multigrid: brings GK up to date in blocks, and GR. It asks the ledger for GKK and GRR, but
/// does not form them.
void form_block_equations(Model& model, const Constraints& constraints, const Warn& warn);

/// For a solve that keeps its matrices as workspace: the pattern of the system, once the ledger has
/// been asked for what GK and GKK would take.
BlockMatrix admitted_pattern(Model& model, const System& system, const Constraints& constraints);

/// Takes GK, GR or both from a file. A matrix of the problem's own order replaces its GK, and the
/// fixed values apply to it; any other stands alone.
void adopt_equations(Model& model, std::optional<CompressedRowMatrix> matrix,
                     std::optional<Array<double>> load, const Warn& warn);

}  // namespace femish
