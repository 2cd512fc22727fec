#include "formats/ip/geometry/mesh_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/text.hpp"
#include "formats/ip/geometry/mesh_questions.hpp"

namespace femish {
namespace {

void ask_at_least(Dialogue& dialogue, std::string_view label, Index fallback, Index least,
                  Index& value, Manner manner = {}) {
  dialogue.ask(
      IntegerQuestion{
          .label = label, .fallback = fallback, .least = least, .width = 4, .manner = manner},
      value);
}

void ask_basis(Dialogue& dialogue, std::string_view label, Index fallback, Index& number) {
  dialogue.ask(
      IntegerQuestion{.label = label, .fallback = fallback, .least = 1, .manner = new_paragraph},
      number);
}

MeshAnswers::Type ask_type(Dialogue& dialogue, int coordinate_count, MeshAnswers::Type present) {
  const bool is_solid = coordinate_count == 3;
  const Menu menu{
      "Enter mesh type",
      {"Regular", is_solid ? "Eccentric spheres mesh" : "Circular mesh", "Regular fractal tree",
       "Stochastic fractal tree", is_solid ? "Cylindrical mesh (unclosed)" : "", "Coronary tree",
       "Grid point", "Purkinje fibre tree", is_solid ? "DNA" : "Arbitrary 2D domain mesh",
       "Surface coronary arteries", "Voronoi mesh"}};
  int type = static_cast<int>(present);
  dialogue.ask(menu, type);
  const auto require_coordinates = [&](bool suit, std::string_view counts) {
    if (suit) return;
    throw Error(fmt::format("The number of global coordinates must be {}", counts))
        .because(
            fmt::format("Mesh type {} needs that, and the model has {}.", type, coordinate_count))
        .to_fix("first: fem define coordinates");
  };
  if (type == 2) require_coordinates(coordinate_count > 1, "2 or 3");
  if (type == 5) require_coordinates(is_solid, "3");
  if (type == 9 && !is_solid) require_coordinates(coordinate_count == 2, "2");
  if (type == 1 || type == 2 || type == 5 || (type == 9 && !is_solid))
    return static_cast<MeshAnswers::Type>(type);
  throw not_implemented(fmt::format("Mesh type {} ({})", type, menu.options[type - 1]))
      .to_fix("use type 1, 2 or 5, or with 2 coordinates type 9; or: fem import mesh");
}

void ask_three_blocks(Dialogue& dialogue, int direction, Division& division) {
  std::array<Index, 3>& counts = division.counts;
  if (!dialogue.ask(
          ListQuestion{.label = fmt::format("Enter #s of elements in 3 blocks in s({})", direction),
                       .shown_fallback = "1,1,1",
                       .width = 4},
          std::span(counts))) {
    counts = {1, 1, 1};
  }
  if (*std::min_element(counts.begin(), counts.end()) < 0 || division.element_count() == 0) {
    throw Error("The three blocks need at least one element, and no negative count")
        .to_fix("write the numbers of coarse, fine and coarse elements");
  }
  ask_at_least(dialogue, "Enter (integer) ratio of coarse to fine spacing", 1, 1, division.ratio);
}

void ask_positions(Dialogue& dialogue, int direction, Division& division) {
  std::vector<double>& positions = division.positions;
  positions.resize(division.counts[0] - 1);
  if (positions.empty()) return;
  ask_reals(dialogue,
            fmt::format("Enter the {} relative positions of interior nodes along s({})",
                        positions.size(), direction),
            "0", positions);
  if (positions.front() > 0 && positions.back() < 1 &&
      std::adjacent_find(positions.begin(), positions.end(), std::greater_equal<>()) ==
          positions.end()) {
    return;
  }
  throw Error("The relative positions must ascend, between 0 and 1")
      .to_fix(fmt::format("write all {} on this line", positions.size()));
}

void ask_division(Dialogue& dialogue, Block::Spacing spacing, int direction, Division& division) {
  if (spacing == Block::Spacing::by_blocks) return ask_three_blocks(dialogue, direction, division);
  const bool has_positions = spacing == Block::Spacing::by_position;
  dialogue.ask(IntegerQuestion{.label = fmt::format("Enter #elements in s({})", direction),
                               .least = 1,
                               .most = has_positions ? 9999 : std::numeric_limits<Index>::max(),
                               .width = 4},
               division.counts[0]);
  if (has_positions) ask_positions(dialogue, direction, division);
}

void block_dialogue(Dialogue& dialogue, const Mesh& mesh, Block& block) {
  int spacing = static_cast<int>(block.spacing);
  dialogue.ask(Menu{"Enter mesh type",
                    {"Even spacing", "Spacing specified by blocks", "Spacing specified by position",
                     "Unused"}},
               spacing);
  if (spacing == 4) throw Error("Spacing 4 is unused").to_fix("choose 1, 2 or 3");
  block.spacing = static_cast<Block::Spacing>(spacing);

  const int coordinate_count = mesh.nodes.coordinate_count;
  dialogue.ask(IntegerQuestion{.label = "Enter basis function # for mesh", .least = 1},
               block.basis_number);
  const int dimension =
      tensor_basis_numbered(mesh, block.basis_number, 1, coordinate_count).dimension;
  for (int corner = 0; corner < 1 << dimension; ++corner) {
    std::vector<std::string> unit(coordinate_count);
    for (int axis = 0; axis < coordinate_count; ++axis)
      unit[axis] = std::to_string(corner >> axis & 1);
    ask_reals(dialogue,
              fmt::format("Enter the {} coords of corner node {}", coordinate_count, corner + 1),
              joined(unit, ","), std::span(block.corners[corner]).first(coordinate_count));
  }
  for (int i = 0; i < dimension; ++i)
    ask_division(dialogue, block.spacing, i + 1, block.divisions[i]);
}

// Asks for the radius of the surface at `place`, and returns that surface.
RoundSurface& ask_radius(Dialogue& dialogue, std::string_view noun,
                         std::vector<RoundSurface>& surfaces, Index place) {
  RoundSurface& surface = record_at(surfaces, place, {.radius = place + 1.0});
  ask_positive(dialogue, fmt::format("Enter the radius of {} {}", noun, place + 1),
               fmt::format("{}{}", place + 1, noun == "cylinder" ? "" : ".0"), surface.radius,
               new_paragraph);
  if (place == 0 || surface.radius > surfaces[place - 1].radius) return surface;
  throw Error(
      fmt::format("The radius of {0} {1} is no more than that of {0} {2}", noun, place + 1, place))
      .to_fix("give the radii from the inside out");
}

Index ask_shell_regions(Dialogue& dialogue, Index count) {
  dialogue.ask(
      IntegerQuestion{
          .label = "Enter the number of regions for the mesh", .least = 1, .most = most_regions},
      count);
  for (Index region = 1; region <= count; ++region) {
    int method = 2;
    dialogue.ask(Menu{.label = fmt::format("The mesh type for region {} is", region),
                      .options = {"Boundary Element (BE) mesh", "Finite Element (FE) mesh"},
                      .fallback = region == 1 ? 1 : 2},
                 method);
    if (method == 1)
      throw not_implemented("A boundary element mesh").to_fix("choose 2, finite elements");
  }
  return count;
}

void ask_shell_bases(Dialogue& dialogue, const Mesh& mesh, Shells& shells) {
  std::array<Index, 3>& numbers = shells.basis_numbers;
  if (mesh.nodes.coordinate_count == 2) {
    ask_basis(dialogue, "Enter basis function number for the FE basis", 1, numbers[0]);
    tensor_basis_numbered(mesh, numbers[0], 2, 2);
    return;
  }
  ask_basis(dialogue, "Enter basis number of the main (central) FE basis", 1, numbers[0]);
  tensor_basis_numbered(mesh, numbers[0], 3, 3);
  ask_basis(dialogue, "Enter basis number of the bottom FE sector basis (apex node 1)", 2,
            numbers[1]);
  check_pole_basis(mesh, shells, 0);
  ask_basis(dialogue, "Enter basis number of the top FE sector FE basis (apex node 3)", 3,
            numbers[2]);
  check_pole_basis(mesh, shells, 1);
}

void shells_dialogue(Dialogue& dialogue, const Mesh& mesh, Shells& shells) {
  const Index region_count = ask_shell_regions(dialogue, std::max(size_of(shells.surfaces) - 1, 1));
  ask_shell_bases(dialogue, mesh, shells);
  const bool is_solid = mesh.nodes.coordinate_count == 3;
  for (Index place = 0; place <= region_count; ++place) {
    RoundSurface& surface =
        ask_radius(dialogue, is_solid ? "sphere" : "circle", shells.surfaces, place);
    const RoundSurface& first = shells.surfaces.front();
    if (is_solid) {
      ask_at_least(
          dialogue,
          fmt::format("Enter the number of elements around sphere {} (theta dir)", place + 1), 4, 1,
          surface.around, new_paragraph);
      ask_at_least(
          dialogue,
          fmt::format("Enter the number of elements in the azimuthal direction of sphere {}",
                      place + 1),
          2, 2, surface.up, new_paragraph);
    } else {
      ask_at_least(dialogue,
                   fmt::format("Enter the number of elements around circle {}", place + 1),
                   place == 0 ? 4 : first.around, 1, surface.around, new_paragraph);
    }
    if (surface.around != first.around || surface.up != first.up) {
      throw Error("A finite element region needs the same numbers of elements on both its surfaces")
          .to_fix("repeat those of the first surface");
    }
  }
}

void cylinders_dialogue(Dialogue& dialogue, const Mesh& mesh, Cylinders& cylinders) {
  ask_basis(dialogue, "Enter basis function number of the bicubic hermite BE basis", 1,
            cylinders.basis_number);
  tensor_basis_numbered(mesh, cylinders.basis_number, 2, 2);
  Index count = size_of(cylinders.surfaces);
  dialogue.ask(IntegerQuestion{.label = "Enter the number of cylinders",
                               .least = 1,
                               .most = most_regions + 1,
                               .manner = new_paragraph},
               count);
  ask_positive(dialogue, "Enter the height of the cylinders", "1.0", cylinders.height,
               new_paragraph);
  for (Index place = 0; place < count; ++place) {
    RoundSurface& surface = ask_radius(dialogue, "cylinder", cylinders.surfaces, place);
    ask_at_least(dialogue,
                 fmt::format("Enter the number of elements around cylinder {}", place + 1), 4, 1,
                 surface.around, new_paragraph);
    ask_at_least(dialogue, fmt::format("Enter the number of elements up cylinder {}", place + 1), 2,
                 1, surface.up, new_paragraph);
  }
}

}  // namespace

void mesh_dialogue(Dialogue& dialogue, const Mesh& mesh, const std::vector<int>& regions,
                   MeshAnswers& answers) {
  using Type = MeshAnswers::Type;
  answers.type = ask_type(dialogue, mesh.nodes.coordinate_count, answers.type);
  if (answers.type == Type::regular) {
    answers.blocks.resize(regions.size());
    for (Block& block : answers.blocks) block_dialogue(dialogue, mesh, block);
  } else if (answers.type == Type::triangles) {
    if (regions.size() > 1) throw Error("A triangulation fills one region").to_fix("name only one");
    triangles_dialogue(dialogue, mesh, regions.front(), answers);
  } else if (answers.type == Type::shells) {
    shells_dialogue(dialogue, mesh, answers.shells);
  } else {
    cylinders_dialogue(dialogue, mesh, answers.cylinders);
  }
  answers.is_complete = true;
}

}  // namespace femish
