#pragma once

#include <span>

#include "mesh/mesh.hpp"

namespace femish {

/// Copies one variable to another at these nodes, or adds it, with its versions and derivatives.
/// Derivatives that the source lacks stay as they are; versions that it lacks take its last. The
/// target may be a new field variable, and is interpolated like the source in those elements of
/// `elements` that do not define it yet.
void copy_variable(Mesh& mesh, Variable source, Variable target, std::span<const Index> nodes,
                   std::span<const Index> elements, bool adds = false);

}  // namespace femish
