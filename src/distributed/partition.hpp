#pragma once

#include "distributed/part.hpp"

namespace femish::distributed {

/// Shares out a mesh that every rank holds whole, with METIS, so that each has about as many dofs
/// and few of them are coupled to another's.
Part partition(const Team& team, const Mesh& mesh, const Space& space);

}  // namespace femish::distributed
