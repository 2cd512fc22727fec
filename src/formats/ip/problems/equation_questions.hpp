#pragma once

#include <vector>

#include "core/text/dialogue.hpp"
#include "mesh/mesh.hpp"

namespace femish {

// The parts of an .ipequa that linear and finite problems share.

/// Refuses every method but Galerkin's.
void ask_solution_method(Dialogue& dialogue);

/// Refuses the other kind, and nonlinear boundary conditions.
void ask_linearity(Dialogue& dialogue, bool is_nonlinear);

/// Refuses contact mechanics.
void ask_contact(Dialogue& dialogue);

/// The basis of one dependent variable, which counts from 0, for each element of the mesh: no_index
/// outside the region. With `asks_each_element` there is a line for each in place of lists.
void ask_variable_bases(Dialogue& dialogue, const Mesh& mesh, int region, int variable,
                        bool asks_each_element, std::vector<Index>& bases);

}  // namespace femish
