#pragma once

#include "solvers/multigrid/prolongation.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// P^T A P for a symmetric A, summed in double precision. A P is never stored.
BlockMatrix galerkin_product(const BlockMatrix& matrix, const Prolongation& prolongation);

}  // namespace femish
