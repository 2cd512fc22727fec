#include <fmt/core.h>

#include <algorithm>

#include "basis/quadrature.hpp"
#include "formats/ip/geometry/basis_questions.hpp"

namespace femish {
namespace {

constexpr int hermite_choice = 4;

// A Hermite direction that leads to a collapse has no slope there.
void flatten_towards_collapse(Basis& basis) {
  Slopes& slopes = basis.slopes[basis.collapse.towards];
  if (slopes != Slopes::none) slopes = basis.collapse.end == 0 ? Slopes::at_end : Slopes::at_start;
}

void ask_degree(Dialogue& dialogue, const Menu& menu, Basis& basis, int direction) {
  int choice = basis.slopes[direction] == Slopes::none ? basis.steps[direction] : hermite_choice;
  dialogue.ask(menu, choice);
  basis.steps[direction] = choice == hermite_choice ? 1 : choice;
  basis.slopes[direction] = choice == hermite_choice ? Slopes::both : Slopes::none;
}

void ask_place_of_collapse(Dialogue& dialogue, Basis& basis) {
  Collapse& collapse = basis.collapse;
  std::vector<int> kept;
  for (int i = 0; i < basis.dimension; ++i) {
    if (!collapse.directions[i]) kept.push_back(i);
  }
  if (kept.empty() || !collapse.exists()) {
    throw Error("A sector needs a direction that is collapsed, and one that is not")
        .to_fix("change a Y or an N");
  }
  std::vector<std::string> options;
  for (const int direction : kept) {
    for (const int end : {0, 1}) {
      options.push_back(kept.size() == 2 ? fmt::format("Xi({})={} face", direction + 1, end)
                                         : fmt::format("Xi={} end of Xi({})", end, direction + 1));
    }
  }
  int choice = (collapse.towards == kept.front() ? 1 : 3) + collapse.end;
  dialogue.ask(
      {.label = kept.size() == 2 ? "Enter the face of collapse" : "Specify the end of collapse",
       .options = {options.begin(), options.end()},
       .manner = new_paragraph},
      choice);
  collapse.towards = kept[(choice - 1) / 2];
  collapse.end = (choice - 1) % 2;
}

void ask_sector(Dialogue& dialogue, Basis& basis, const Basis* previous) {
  for (int i = 0; i < basis.dimension; ++i) {
    ask_degree(dialogue,
               {.label = fmt::format("Specify the basis type in the Xi({}) direction", i + 1),
                .options = {"Linear Lagrange", "Quadratic Lagrange", "Cubic Lagrange", "Hermite"},
                .manner = new_paragraph},
               basis, i);
    ask_gauss_count(dialogue, basis, i, previous);
    dialogue.ask({fmt::format("Is the Xi({}) direction collapsed", i + 1)},
                 basis.collapse.directions[i]);
  }
  ask_place_of_collapse(dialogue, basis);
  flatten_towards_collapse(basis);
  ask_cross_derivatives(dialogue, basis);
}

// Really a bicubic square with one side collapsed.
void ask_hermite_simplex(Dialogue& dialogue, Basis& basis, const Basis* previous) {
  if (basis.dimension != 2)
    throw Error("A Hermite simplex has two xi coordinates").to_fix("use a sector in 3-D");
  basis.steps = {1, 1, 0};
  basis.slopes = {Slopes::both, Slopes::both};
  for (const int direction : {0, 1}) ask_gauss_count(dialogue, basis, direction, previous);
  Index apex = 1 + 2 * basis.collapse.end;
  dialogue.ask({.label = "Is the apex node local node 1 or 3", .least = 1, .most = 3}, apex);
  if (apex == 2) throw Error("The apex cannot be node 2").to_fix("write 1 or 3");
  basis.collapse = {
      .directions = {true}, .towards = 1, .end = apex / 2, .is_hermite_simplex = true};
  flatten_towards_collapse(basis);
}

// A prism, or a tetrahedron, whose rule is the smallest that has at least the points asked for.
void ask_third_direction(Dialogue& dialogue, Basis& basis, int plane_points) {
  int kind = basis.simplex_dimension == 3 ? 2 : 1;
  dialogue.ask({"Specify the type of basis in the 3-dir.n", {"Lagrange", "Simplex", "Serendipity"}},
               kind);
  if (kind == 3) throw not_implemented("\"Serendipity\"", "basis choice");
  ask_degree(dialogue,
             {.label = "Specify the basis degree in the 3-dir.n",
              .options = {"Linear", "Quadratic", "Cubic", "Cubic Hermite"},
              .manner = new_paragraph},
             basis, 2);
  Index points = basis.gauss_counts[0] == 14 ? 2 : basis.gauss_counts[2];
  dialogue.ask(
      {.label = "The number of Gauss points in the 3-direction is", .least = 1, .most = 20},
      points);
  basis.simplex_dimension = kind + 1;
  if (kind == 1) {
    basis.gauss_counts = {plane_points, 1, points};
    return;
  }
  if (basis.steps[2] != basis.steps[0] || basis.has_slopes()) {
    throw Error("A tetrahedron has the same degree in every direction")
        .to_fix("repeat that of the 1-2 plane");
  }
  const int wanted = plane_points * points;
  basis.gauss_counts = {wanted == 1 ? 1 : wanted <= 4 ? 4 : 14, 1, 1};
}

void ask_simplex(Dialogue& dialogue, Basis& basis, const Basis* previous) {
  int degree = basis.collapse.is_hermite_simplex ? hermite_choice : basis.steps[0];
  dialogue.ask(
      {"Specify the basis degree in the 1-2 plane", {"Linear", "Quadratic", "Cubic", "Hermite"}},
      degree);
  if (degree == hermite_choice) return ask_hermite_simplex(dialogue, basis, previous);
  basis.steps[0] = basis.steps[1] = degree;
  int coordinates = 1;  // both describe the same functions
  if (degree < 3)
    dialogue.ask({"Specify the parametric coordinate type", {"Area", "Xi"}}, coordinates);

  int points = std::min(basis.gauss_counts[0], 7);
  dialogue.ask({.label = "The number of Gauss points in the 1-2 plane is",
                .options = {"if Simplex [1,4 or 7]", "if Serendipity [1,4 or 9]"},
                .first = Menu::unnumbered,
                .fallback = 4},
               points);
  if (!has_simplex_rule(2, points)) {
    throw Error(fmt::format("A triangle has no rule with {} Gauss points", points))
        .to_fix("use 1, 3, 4 or 7");
  }
  if (basis.dimension == 3) return ask_third_direction(dialogue, basis, points);
  basis.simplex_dimension = 2;
  basis.gauss_counts[0] = points;
}

}  // namespace

void ask_simplex_or_sector(Dialogue& dialogue, Basis& basis, const Basis* previous) {
  ask_dimension(dialogue, basis, 2, 2);
  int kind = basis.collapse.exists() && !basis.collapse.is_hermite_simplex ? 3 : 1;
  dialogue.ask({"Specify the type of basis", {"Simplex", "Serendipity", "Sector"}}, kind);
  if (kind == 2)
    throw not_implemented("\"Serendipity\"", "basis choice")
        .because("cm lists it, but has no functions for it.");
  (kind == 1 ? ask_simplex : ask_sector)(dialogue, basis, previous);
}

}  // namespace femish
