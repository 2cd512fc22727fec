#pragma once

#include "distributed/part.hpp"
#include "fem/assembly/system.hpp"

namespace femish::distributed {

/// Throws if the conditions leave a constant or a rigid motion free, in any connected piece of a
/// mesh that is held in parts.
void require_held(const Part& part, const System& system);

}  // namespace femish::distributed
