#include <fmt/core.h>

#include "formats/ip/geometry_files.hpp"

namespace femish {
namespace {

Menu system_menu() {
  return {"The global coordinates for region 1 are",
          {"rectangular cartesian (x,y,z)", "cylindrical polar (r,theta,z)",
           "spherical polar (r,theta,phi)", "prolate spheroidal (lambda,mu,theta)",
           "oblate  spheroidal (lambda,mu,theta)"}};
}

void ask_symmetry(Dialogue& dialogue) {
  const Menu menu{
      .label = "The geometry is",
      .options = {"unsymmetric", "cylindrically symmetric about x (or r for cyl.polar)",
                  "cylindrically symmetric about y (or z for cyl.polar)", "spherically   symmetric",
                  "mirror symmetry in x", "mirror symmetry in y", "mirror symmetry in x and y"},
      .manner = if_present};
  int symmetry = 1;
  dialogue.ask(menu, symmetry);
  if (symmetry != 1) {
    throw not_implemented(fmt::format("The geometry \"{}\"", menu.options[symmetry - 1]), "choice");
  }
}

// Ties between versions are vacuous while every node has one version.
void ask_mappings(Dialogue& dialogue) {
  bool mapped = false;
  dialogue.ask({"Are there any non-standard mappings"}, mapped);
  if (!mapped) return;
  dialogue.ask({"   in versions to ensure C0 continuity"}, mapped);
  dialogue.ask({"   in lines"}, mapped);
  if (mapped) throw not_implemented("Mapping lines", "choice");
  dialogue.ask({"   in degrees of freedom for hanging nodes"}, mapped);
  if (mapped) throw not_implemented("Mapping hanging nodes", "choice");
}

}  // namespace

void require_cartesian(int system) {
  if (system == 1) return;
  throw not_implemented(fmt::format("\"{}\"", system_menu().options[system - 1]),
                        "coordinate system");
}

void coordinates_dialogue(Dialogue& dialogue, int& coordinate_count) {
  int system = 1;
  dialogue.ask(system_menu(), system);
  require_cartesian(system);
  dialogue.ask({.label = "Enter the number of global coordinates",
                .fallback = coordinate_count,
                .least = 1,
                .most = 3},
               coordinate_count);

  bool second_system = false;
  dialogue.ask({"Do you want to specify another coord. system for dependent variables"},
               second_system);
  if (second_system) throw not_implemented("A coordinate system for dependent variables", "choice");

  // cm has no use for the symmetry in 3-D, where only its older releases ask.
  if (coordinate_count < 3) {
    ask_symmetry(dialogue);
  } else {
    dialogue.pass_over_menu("The geometry is");
  }

  Point origin{};
  dialogue.ask({"Enter x,y,z origin of coords relative to region 0", "0,0,0", 13, if_present},
               origin);
  if (origin != Point{}) dialogue.remark("The origin has no effect, here as in cm");
  ask_mappings(dialogue);
}

}  // namespace femish
