#pragma once

#include "formats/ip/answerers.hpp"
#include "formats/ip/problems/solver_questions.hpp"
#include "physics/finite_elasticity/convergence.hpp"

namespace femish::finite {

// The problem files of finite elasticity.

inline constexpr IpFormat active_format{"ipacti", 2};

/// An .ipequa, from the problem type to the last variable's bases. `formulation` names the region.
void equation_dialogue(Dialogue& dialogue, const Mesh& mesh, Formulation& formulation);

void material_dialogue(Dialogue& dialogue, const Mesh& mesh, const Formulation& formulation,
                       Material& material);

void active_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, Activation& activation);

struct InitialAnswers {
  enum class Start { undeformed = 1, given, previous };

  Start start = Start::undeformed;
  Conditions conditions;
  std::vector<double> values;  ///< by dof; those that a file leaves out stay as they are
  std::vector<double> forces;
};

/// What is written is in cm's layout to the character, because scripts splice it by line.
void initial_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, const Layout& layout,
                      InitialAnswers& answers);

/// The other answers of an .ipsolv choose cm's path to the solution, and not the solution.
void solve_dialogue(Dialogue& dialogue, Criterion& criterion);

}  // namespace femish::finite
