#pragma once

#include "mesh/generators/regular_mesh.hpp"
#include "model/model.hpp"

namespace femish {

// What the parts of a model ask of the ledger. We count what we store, never more than cm would.

Demands demands_of(const Mesh& mesh);
Demands demands_of(const RegularMesh& plan);
Demands dof_demands(Index dof_count);

/// What the whole model uses now, with the parameters that are only carried.
Demands usage_of(const Model& model);

}  // namespace femish
