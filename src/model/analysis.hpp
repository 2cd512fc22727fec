#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/error.hpp"
#include "fem/dofs/space.hpp"
#include "model/model.hpp"
#include "model/stored_matrix.hpp"
#include "procedures/modes.hpp"
#include "procedures/time_stepping.hpp"
#include "solvers/profile/profile_settings.hpp"

namespace femish {

struct FiniteElasticity;

inline constexpr Index usual_mode_count = 6;

struct SolveSettings : SolverSettings {
  bool is_sparse = true;  ///< as an .ipsolv says of GKK

  TimeStepping stepping;
  std::string history_name;  ///< of the .iphist; empty for none
  Index history_interval = 1;
  Index print_interval = 0;
  Index frame_interval = 1;  ///< steps between the states kept for a series; 0 keeps none

  std::optional<Index> mode_count;  ///< 0 for all that there are
  bool lumps_mass = false;
};

/// GK u = GR over every dof, and GKK u = GRR over the unknowns.
struct Equations {
  enum class Origin {
    none,       ///< missing or stale
    assembled,  ///< from the problem
    replaced,   ///< from a file, in place of the problem's own
    imported,   ///< from a file, with no mesh behind it
  };

  Origin origin = Origin::none;
  StoredMatrix stiffness{parameter::stiffness};
  ReservedArray<double> load;  ///< empty if an imported matrix came without one
  StoredMatrix reduced_stiffness{parameter::reduced_stiffness};
  ReservedArray<double> reduced_load;
  Demands unformed;  ///< what GKK and GRR would take, after a solve that did without them
  std::vector<Index> rows_in_file;  ///< where each imported row stood before any renumbering

  Index order() const { return stiffness.arrays().row_count; }
};

struct Frame {
  double time;
  std::shared_ptr<const Array<double>> values;
};

struct Solution {
  ReservedArray<double> values;  ///< by dof; empty until a solve
  SolverRecord record;
  Index unknown_count = 0;
  bool is_stale = false;  ///< the material or conditions have changed since

  // Of a transient problem; see TransientState.
  double time = 0;
  Array<double> rates;
  double lag = 0;
  StepCounts steps;
  std::vector<Frame> frames;
  Offset frame_interval = 0;

  std::vector<Mode> modes;  ///< `values` holds the first
};

/// One class's problem in one region, and what has been made of it.
struct Analysis {
  int problem_class = 1;
  bool is_default = false;  ///< of its class, for a command that names no region
  std::optional<Problem> problem;
  std::shared_ptr<const Space> space;              ///< unless it is of finite elasticity
  std::shared_ptr<const FiniteElasticity> finite;  ///< all the rest of a finite elasticity problem
  SolveSettings settings;
  Equations equations;
  Solution solution;

  bool is_imported() const { return equations.origin == Equations::Origin::imported; }

  /// Sets an imported matrix aside too, and its solution.
  void discard_equations();
};

}  // namespace femish
