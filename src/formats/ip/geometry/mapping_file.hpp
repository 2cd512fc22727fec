#pragma once

#include "fem/dofs/version_ties.hpp"
#include "formats/ip/answerers.hpp"

namespace femish {

inline constexpr IpFormat mapping_format{"ipmap", 1};

/// Adds the ties of an .ipmap to `mapping`, which names the region.
void mapping_dialogue(Dialogue& dialogue, const Nodes& nodes, VersionMapping& mapping);

}  // namespace femish
