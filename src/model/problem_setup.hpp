#pragma once

#include "model/analysis.hpp"

namespace femish {

struct ProblemSetup {
  bool makes_axisymmetric = false;  ///< each region that has no symmetry is turned about y
  bool becomes_default = false;
};

/// Checks the problems against the mesh and the ledger, then makes them all the chosen class's.
void set_up_problems(Model& model, std::vector<Problem> problems, ProblemSetup setup);

/// Throws if an element of the chosen problem is inverted. Real models have such elements, so a
/// problem from CMISS files only gets a warning, and goes on with |J|.
void check_elements(const Model& model, const Warn& warn);

/// Before a static or modal solve. A region's symmetry may have changed since the set-up.
void check_static_problem(const Model& model, const Warn& warn);

}  // namespace femish
