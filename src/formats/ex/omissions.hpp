#pragma once

#include "formats/ex/contents.hpp"

namespace femish::ex {

/// Chooses the geometry, and then removes, with a warning for each kind, what a mesh has no place
/// for: some fields, and the nodes, lines and faces that have no coordinates.
void omit_what_cannot_be_held(Contents& contents, const Warn& warn);

}  // namespace femish::ex
