#pragma once

#include "commands/mesh_steps.hpp"

namespace femish::commands {

// Steps that the commands which change and update a mesh share.

/// Commits a draft whose elements are the same, and warns of any that it inverts.
void commit_reshaped(Session& session, Mesh draft);

/// Throws if one of the blank-separated `options` was given, since it does not go with `form`.
void refuse_options(const Arguments& arguments, std::string_view options, std::string_view form);

/// Turns a number from 1 to `count`, given for `option`, into an index.
int index_from(Index number, int count, std::string_view option);

/// Copies field variable `field` to a coordinate, or adds it.
void copy_field_to_coordinate(Mesh& mesh, std::span<const Index> nodes, int field, int axis,
                              bool adds = false);

}  // namespace femish::commands
