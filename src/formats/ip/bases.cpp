#include <fmt/core.h>

#include <algorithm>

#include "formats/ip/geometry_files.hpp"

namespace femish {
namespace {

constexpr int most_gauss_points = 20;

// Asks a menu of which femish has only the choices from 1 to `last_implemented`.
void ask_within(Dialogue& dialogue, const Menu& menu, int last_implemented, int& choice) {
  dialogue.ask(menu, choice);
  if (choice < 1 || choice > last_implemented) {
    throw not_implemented(fmt::format("\"{}\"", menu.options[choice - menu.first]), "basis choice")
        .to_fix("use a Lagrange tensor product, or a linear or quadratic triangle");
  }
}

// The indices place each local node, counting from 1. They must be the usual ones: cm ignores
// others when they fit one line, and would honour them when they do not.
void ask_node_positions(Dialogue& dialogue, const Basis& basis) {
  const auto is_usual = [&](const std::string& label, const std::vector<Index>& usual) {
    std::string digits;
    for (const Index index : usual) digits += std::to_string(index);
    std::vector<Index> given = usual;
    dialogue.ask({label, digits, 1, if_present}, given);
    return given == usual;
  };
  const bool one_line = basis.node_count() * basis.dimension <= 27;
  std::vector<Index> indices;
  int node = 0;
  for (const LocalPlace& place : local_places(basis)) {
    for (int i = 0; i < basis.dimension; ++i) indices.push_back(place[i] + 1);
    if (one_line) continue;
    if (!is_usual(fmt::format("Enter the node position indices for local node {:2}", ++node),
                  indices)) {
      throw not_implemented("Reordering the local nodes of a basis");
    }
    indices.clear();
  }
  if (one_line && !is_usual("Enter the node position indices", indices)) {
    dialogue.remark("Unusual node position indices have no effect, here as in cm");
  }
}

void ask_tensor_product(Dialogue& dialogue, Basis& basis, const Basis* previous) {
  dialogue.ask({.label = "Enter the number of Xi-coordinates", .least = 1, .most = 3},
               basis.dimension);
  const bool like_previous = previous != nullptr && previous->dimension == basis.dimension &&
                             previous->shape == basis.shape;
  for (int i = 0; i < basis.dimension; ++i) {
    ask_within(dialogue,
               {.label = fmt::format("The interpolant in the Xi({}) direction is", i + 1),
                .options = {"Linear Lagrange", "Quadratic Lagrange", "Cubic Lagrange",
                            "Quadratic Hermite", "Cubic Hermite"},
                .manner = new_paragraph},
               3, basis.degrees[i]);
    dialogue.ask(
        {.label = fmt::format("Enter the number of Gauss points in the Xi({}) direction", i + 1),
         .fallback = like_previous ? previous->gauss_counts[i] : std::min(basis.degrees[i] + 1, 3),
         .least = 1,
         .most = most_gauss_points},
        basis.gauss_counts[i]);
  }
  ask_node_positions(dialogue, basis);
}

void ask_triangle(Dialogue& dialogue, Basis& basis) {
  basis.dimension = 2;
  dialogue.ask(
      {.label = "Enter the number of Xi-coordinates", .fallback = 2, .least = 2, .most = 3},
      basis.dimension);
  if (basis.dimension == 3) throw not_implemented("A 3-D simplex or sector", "basis choice");
  int kind = 1;
  ask_within(dialogue, {"Specify the type of basis", {"Simplex", "Serendipity", "Sector"}}, 1,
             kind);
  ask_within(
      dialogue,
      {"Specify the basis degree in the 1-2 plane", {"Linear", "Quadratic", "Cubic", "Hermite"}}, 2,
      basis.degrees[0]);
  basis.degrees[1] = basis.degrees[0];
  int coordinates = 1;  // both describe the same functions
  dialogue.ask({"Specify the parametric coordinate type", {"Area", "Xi"}}, coordinates);

  int& points = basis.gauss_counts[0];
  dialogue.ask({.label = "The number of Gauss points in the 1-2 plane is",
                .options = {"if Simplex [1,4 or 7]", "if Serendipity [1,4 or 9]"},
                .first = Menu::unnumbered,
                .fallback = 4},
               points);
  if (points != 1 && points != 3 && points != 4 && points != 7) {
    throw Error(fmt::format("A triangle has no rule with {} Gauss points", points))
        .to_fix("use 1, 3, 4 or 7");
  }
}

void ask_basis(Dialogue& dialogue, std::vector<Basis>& bases, Index index) {
  Basis& basis = bases[index];
  int family = basis.shape == Basis::Shape::triangle ? 2 : 1;
  ask_within(dialogue,
             {.label = fmt::format("For basis function type {} the type of nodal interpolation is",
                                   index + 1),
              .options = {"Auxiliary basis only", "Lagrange/Hermite tensor prod",
                          "Simplex/Serendipity/Sector", "B-spline tensor product",
                          "Fourier Series/Lagrange/Hermite tensor prod",
                          "Boundary Element Lagrange/Hermite tensor pr.",
                          "Boundary Element Simplex/Serendipity/Sector",
                          "Extended Lagrange (multigrid collocation)"},
              .first = 0,
              .manner = new_paragraph},
             2, family);
  dialogue.set_record_label(
      fmt::format("For basis function type {} the type of nodal interpolation is", index + 2));
  if (family == 1) {
    ask_tensor_product(dialogue, basis, index > 0 ? &bases[index - 1] : nullptr);
  } else {
    basis.shape = Basis::Shape::triangle;
    ask_triangle(dialogue, basis);
  }

  Index auxiliary_count = 0;
  dialogue.ask({.label = "Enter the number of auxiliary element parameters",
                .fallback = 0,
                .width = 2,
                .manner = if_present},
               auxiliary_count);
  if (auxiliary_count > 0) throw not_implemented("Having auxiliary parameters", "basis choice");
}

}  // namespace

void bases_dialogue(Dialogue& dialogue, std::vector<Basis>& bases) {
  Index count = size_of(bases);
  dialogue.ask({.label = "Enter the number of types of basis function", .width = 2}, count);
  for (Index index = 0; index < count; ++index) {
    if (index == size_of(bases)) bases.emplace_back();
    ask_basis(dialogue, bases, index);
  }
}

}  // namespace femish
