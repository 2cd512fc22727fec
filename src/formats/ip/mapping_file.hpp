#pragma once

#include "formats/ip/answerers.hpp"
#include "physics/version_ties.hpp"

namespace femish {

inline constexpr IpFormat mapping_format{"ipmap", 1};

/// Adds the ties of an .ipmap to `mapping`, which names the region.
void mapping_dialogue(Dialogue& dialogue, const Nodes& nodes, VersionMapping& mapping);

}  // namespace femish
