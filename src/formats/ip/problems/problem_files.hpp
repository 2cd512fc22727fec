#pragma once

#include <string>

#include "fem/dofs/space.hpp"
#include "fem/problem/equation.hpp"
#include "formats/ip/answerers.hpp"
#include "formats/ip/problems/solver_questions.hpp"
#include "procedures/time_stepping.hpp"

namespace femish {

// The four files of a linear problem, each for one region. Writing throws an Error that names
// whatever the file cannot express.

inline constexpr IpFormat equation_format{"ipequa", 2};
inline constexpr IpFormat material_format{"ipmate", 2};
inline constexpr IpFormat initial_format{"ipinit", 3};
inline constexpr IpFormat solve_format{"ipsolv", 3};

/// The two menus that open an .ipequa. Finite elasticity goes its own way from there.
void ask_equation_kind(Dialogue& dialogue, Problem& problem);

/// The rest. The questions on storage come once, with the file's last region.
void equation_dialogue(Dialogue& dialogue, const Mesh& mesh, bool is_last_region, Problem& problem);

void material_dialogue(Dialogue& dialogue, const Mesh& mesh, Problem& problem);

/// A transient problem is written with the state `present`, or its starting one if that is empty.
void initial_dialogue(Dialogue& dialogue, const Mesh& mesh, const Space& space,
                      std::span<const double> present, Problem& problem);

/// What error control aims at under "Automatic stepping", for which cm asks no tolerance.
inline constexpr double automatic_step_tolerance = 1e-5;

struct SolveAnswers {
  LinearSolverAnswers solver;
  TimeStepping stepping;
  Index history_interval = 0;
  std::string history_name;  ///< empty for the current default name
  Index print_interval = 0;
  Index mode_count = 0;  ///< 0 for all
  bool lumps_mass = false;
};

void solve_dialogue(Dialogue& dialogue, const Problem& problem, SolveAnswers& answers);

// What the four share.

/// Throws for an equation that cm lacks.
void require_in_cm(const Problem& problem, IpFormat format);

std::string_view element_type_name(Plane plane);

/// Refuses anything that does vary. `file` is as in "USER_IPMATE".
void ask_time_variation(Dialogue& dialogue, std::string_view question, std::string_view header,
                        std::string_view file);

/// "An .ipmate cannot express a body force"
Error inexpressible(IpFormat format, std::string_view what);

}  // namespace femish
