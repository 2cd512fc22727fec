#pragma once

#include "commands/chosen_problems.hpp"
#include "physics/finite_elasticity/layout.hpp"

namespace femish::commands {

/// An .ipequa, after its first two menus. Reading fills in `formulation`.
void ask_finite_equation(Dialogue& dialogue, const Mesh& mesh, bool is_last_region,
                         finite::Formulation& formulation);

/// Those of `fem define material;c` that choose a law.
std::vector<Option> law_options();

}  // namespace femish::commands
