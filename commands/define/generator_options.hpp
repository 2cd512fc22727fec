#pragma once

#include "mesh/generators/block.hpp"
#include "mesh/generators/regular_mesh.hpp"
#include "shell/session.hpp"

namespace femish::commands {

// The meshes that the options of `fem define mesh;c` describe.

/// A line, rectangle or box.
RegularMesh regular_plan(const Arguments& arguments);

/// What follows `regular`, which has options of its own.
Arguments block_options(Session& session, const Arguments& arguments);

/// The block that those describe, in one of the mesh's bases.
Block chosen_block(const Mesh& mesh, const Arguments& options);

}  // namespace femish::commands
