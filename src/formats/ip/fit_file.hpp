#pragma once

#include "formats/ip/answerers.hpp"
#include "physics/fitting/fit.hpp"

namespace femish {

inline constexpr IpFormat fit_format{"ipfit", 2};

/// The command has set the fit's kind, region and parts.
void fit_dialogue(Dialogue& dialogue, const Mesh& mesh, Fit& fit);

}  // namespace femish
