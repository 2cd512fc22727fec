#pragma once

#include "fem/solving/recovery.hpp"
#include "formats/columns.hpp"

namespace femish {

/// Linear elasticity's strains and stresses at every Gauss point, in cm's layout. A solid's are in
/// its material axes if it has fibres or came from files. `is_full` adds the extreme principal
/// stresses.
void list_stresses(const TextSink& sink, const SolvedState& state, int problem_class,
                   std::span<const Index> elements, bool is_full);

}  // namespace femish
