#pragma once

#include "commands/problem_steps.hpp"
#include "physics/finite/layout.hpp"

namespace femish::commands {

// The finite elasticity side of `fem define equation`, `material`, `initial` and `solve`.

/// Whether the problems that the command names are of finite elasticity. Throws if only some are.
bool names_finite_problems(Model& model, const Arguments& arguments);

/// An .ipequa, after its first two menus. Reading fills in `formulation`.
void ask_finite_equation(Dialogue& dialogue, const Mesh& mesh, bool is_last_region,
                         finite::Formulation& formulation);

std::vector<Option> law_options();

void define_finite_material(Session& session, const Arguments& arguments);
void exchange_finite_initial(Session& session, const Arguments& arguments);
void exchange_finite_solve(Session& session, const Arguments& arguments);

}  // namespace femish::commands
