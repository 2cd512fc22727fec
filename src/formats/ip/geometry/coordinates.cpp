#include <fmt/core.h>

#include "formats/ip/geometry/geometry_files.hpp"

namespace femish {
namespace {

using Kind = CoordinateSystem::Kind;

void ask_dependent_system(Dialogue& dialogue, CoordinateSystem& system) {
  bool differs = system.dependent_kind != 0;
  dialogue.ask({"Do you want to specify another coord. system for dependent variables"}, differs);
  if (!differs) return;
  dialogue.ask({"The global dependent variable coords are",
                {"rectangular cartesian", "cylindrical polar", "spherical polar",
                 "prolate spheroidal", "oblate  spheroidal"}},
               system.dependent_kind);
}

void ask_radial_interpolation(Dialogue& dialogue, CoordinateSystem& system) {
  constexpr Manner manner{.after_blank_line = true, .optional = true};
  const Menu polar{.label = "Specify whether radial interpolation is in",
                   .options = {"r", system.kind == Kind::cylindrical ? "r^2" : "r^3"},
                   .manner = manner};
  const Menu prolate{
      .label = "Specify whether interpolation is in",
      .options = {"Lambda", "Focus^2.Sinh^2(Lambda)", "Focus^3.Cosh(Lambda).Sinh^2(Lambda)"},
      .manner = manner};
  dialogue.ask(system.kind == Kind::prolate ? prolate : polar, system.radial_interpolation);
}

void ask_symmetry(Dialogue& dialogue, CoordinateSystem& system) {
  const Menu menu{
      .label = "The geometry is",
      .options = {"unsymmetric", "cylindrically symmetric about x (or r for cyl.polar)",
                  "cylindrically symmetric about y (or z for cyl.polar)", "spherically   symmetric",
                  "mirror symmetry in x", "mirror symmetry in y", "mirror symmetry in x and y"},
      .manner = if_present};
  auto symmetry = static_cast<int>(system.symmetry);
  dialogue.ask(menu, symmetry);
  if (symmetry > static_cast<int>(CoordinateSystem::Symmetry::spherical)) {
    throw not_implemented(fmt::format("The geometry \"{}\"", menu.options[symmetry - 1]), "choice");
  }
  system.symmetry = static_cast<CoordinateSystem::Symmetry>(symmetry);
}

void ask_mappings(Dialogue& dialogue, CoordinateSystem& system) {
  bool mapped = system.ties_versions || system.maps_lines;
  dialogue.ask({"Are there any non-standard mappings", if_more}, mapped);
  if (!mapped) return;
  dialogue.ask({"   in versions to ensure C0 continuity"}, system.ties_versions);
  dialogue.ask({"   in lines"}, system.maps_lines);
  bool maps_hanging_nodes = false;
  dialogue.ask({"   in degrees of freedom for hanging nodes"}, maps_hanging_nodes);
  if (maps_hanging_nodes) throw not_implemented("Mapping hanging nodes", "choice");
}

}  // namespace

Kind coordinate_kind(int choice) {
  if (choice <= static_cast<int>(Kind::prolate)) return static_cast<Kind>(choice);
  throw not_implemented("\"oblate spheroidal\"", "coordinate system")
      .because("cm lists it, but never asks for its focus.");
}

void regions_dialogue(Dialogue& dialogue, Index& region_count) {
  dialogue.ask({.label = "The total number of regions is", .least = 1, .most = most_regions},
               region_count);
}

void coordinates_dialogue(Dialogue& dialogue, int region, CoordinateSystem& system,
                          int& coordinate_count) {
  auto kind = static_cast<int>(system.kind);
  dialogue.ask({fmt::format("The global coordinates for region {} are", region + 1),
                {"rectangular cartesian (x,y,z)", "cylindrical polar (r,theta,z)",
                 "spherical polar (r,theta,phi)", "prolate spheroidal (lambda,mu,theta)",
                 "oblate  spheroidal (lambda,mu,theta)"}},
               kind);
  system.kind = coordinate_kind(kind);
  dialogue.ask({.label = "Enter the number of global coordinates",
                .fallback = coordinate_count,
                .least = 1,
                .most = 3},
               coordinate_count);
  ask_dependent_system(dialogue, system);
  if (coordinate_count > 1 && !system.is_cartesian()) ask_radial_interpolation(dialogue, system);

  // cm has no use for the symmetry in 3-D, where only its older releases ask.
  if (coordinate_count < 3) {
    ask_symmetry(dialogue, system);
  } else {
    dialogue.pass_over_menu("The geometry is");
  }

  Point origin{};
  dialogue.ask({"Enter x,y,z origin of coords relative to region 0", "0,0,0", 13, if_more}, origin);
  if (origin != Point{}) dialogue.remark("The origin has no effect, here as in cm");
  ask_mappings(dialogue, system);
}

}  // namespace femish
