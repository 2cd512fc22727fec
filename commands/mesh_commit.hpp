#pragma once

#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"

namespace femish::commands {

// Steps that the commands which change and update a mesh share.

/// Commits a draft whose elements are the same, and warns of any that it inverts.
void commit_reshaped(Session& session, Mesh draft);

/// Copies field variable `field` to a coordinate, or adds it.
void copy_field_to_coordinate(Mesh& mesh, std::span<const Index> nodes, int field, int axis,
                              bool adds = false);

}  // namespace femish::commands
