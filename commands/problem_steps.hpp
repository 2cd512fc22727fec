#pragma once

#include "model/analysis.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// Commits other material or conditions, and says so if that sets aside equations from a file.
inline void amend_problem(Session& session, Problem draft, bool changes_equations) {
  const Equations& equations = session.model->analysis().equations;
  const bool was_from_file = equations.origin > Equations::Origin::assembled;
  session.model->amend_problem(std::move(draft), changes_equations);
  if (was_from_file && equations.origin == Equations::Origin::none) {
    session.warn("The equations that were read from a file are set aside for the problem's own");
  }
}

inline void warn_if_stale(Session& session) {
  const Solution& solution = session.model->analysis().solution;
  if (solution.is_stale && !solution.values.empty()) {
    session.warn(
        "The problem has changed since this solution was found\nTo bring it up to date: fem solve");
  }
}

}  // namespace femish::commands
