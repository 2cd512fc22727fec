#include <fmt/core.h>

#include <algorithm>

#include "formats/ip/geometry/basis_questions.hpp"

namespace femish {
namespace {

constexpr int most_gauss_points = 20;

void ask_interpolant(Dialogue& dialogue, Basis& basis, int direction) {
  constexpr int quadratic_hermite = 4;
  Slopes& slopes = basis.slopes[direction];
  int choice = slopes == Slopes::none   ? basis.steps[direction]
               : slopes == Slopes::both ? 5
                                        : quadratic_hermite;
  dialogue.ask({.label = fmt::format("The interpolant in the Xi({}) direction is", direction + 1),
                .options = {"Linear Lagrange", "Quadratic Lagrange", "Cubic Lagrange",
                            "Quadratic Hermite", "Cubic Hermite"},
                .manner = new_paragraph},
               choice);
  basis.steps[direction] = choice < quadratic_hermite ? choice : 1;
  if (choice != quadratic_hermite) {
    slopes = choice < quadratic_hermite ? Slopes::none : Slopes::both;
    return;
  }
  Index plain_node = slopes == Slopes::at_start ? 2 : 1;
  dialogue.ask(
      {.label = "Enter the local node # with no derivative (1 or 2)", .least = 1, .most = 2},
      plain_node);
  slopes = plain_node == 1 ? Slopes::at_end : Slopes::at_start;
}

// Asks for indices whose default is `usual`. An .ipbase that lacks the question means those.
std::vector<Index> ask_indices(Dialogue& dialogue, const std::string& label,
                               const std::vector<Index>& usual, std::vector<Index> present) {
  std::string digits;
  for (const Index index : usual) digits += std::to_string(index);
  dialogue.ask({label, digits, 1, if_present}, present);
  return present;
}

// The indices place each local node, counting from 1. They must be the usual ones: cm ignores
// others when they fit one line, and would honour them when they do not.
void ask_node_positions(Dialogue& dialogue, const Basis& basis) {
  const bool one_line = basis.node_count() * basis.dimension <= 27;
  std::vector<Index> indices;
  int node = 0;
  for (const LocalPlace& place : local_places(basis)) {
    for (int i = 0; i < basis.dimension; ++i) indices.push_back(place[i] + 1);
    if (one_line) continue;
    const std::string label =
        fmt::format("Enter the node position indices for local node {:2}", ++node);
    if (ask_indices(dialogue, label, indices, indices) != indices) {
      throw not_implemented("Reordering the local nodes of a basis");
    }
    indices.clear();
  }
  if (one_line &&
      ask_indices(dialogue, "Enter the node position indices", indices, indices) != indices) {
    dialogue.remark("Unusual node position indices have no effect, here as in cm");
  }
}

// For each parameter and direction: 2 if it is differentiated, otherwise 1.
std::vector<Index> derivative_indices(std::span<const BasisParameter> parameters, int dimension) {
  std::vector<Index> indices;
  for (const BasisParameter& parameter : parameters) {
    for (int i = 0; i < dimension; ++i)
      indices.push_back((parameter.derivative >> i & 1) != 0 ? 2 : 1);
  }
  return indices;
}

// The answer may reorder a node's derivatives, but its value stays first.
std::vector<unsigned> ask_derivatives(Dialogue& dialogue, const std::string& label, int dimension,
                                      std::span<const BasisParameter> usual,
                                      std::span<const BasisParameter> present) {
  const std::vector<Index> indices =
      ask_indices(dialogue, label, derivative_indices(usual, dimension),
                  derivative_indices(present, dimension));
  std::vector<unsigned> derivatives(usual.size());
  for (std::size_t i = 0; i < indices.size(); ++i)
    derivatives[i / dimension] |= indices[i] == 2 ? 1U << i % dimension : 0;
  const auto is_listed = [&](const BasisParameter& parameter) {
    return std::count(derivatives.begin(), derivatives.end(), parameter.derivative) == 1;
  };
  if (derivatives.front() != 0 || !std::all_of(usual.begin(), usual.end(), is_listed)) {
    throw Error("These are not the value and derivatives that the interpolants have")
        .to_fix("leave the answer blank, to take the usual ones");
  }
  return derivatives;
}

// One question serves all the nodes, unless they differ in their parameters.
void ask_derivative_order(Dialogue& dialogue, Basis& basis) {
  const std::vector<BasisParameter> present = parameters_of(basis);
  basis.derivative_order.clear();
  const std::vector<BasisParameter> usual = parameters_of(basis);
  const bool is_uniform = std::none_of(basis.slopes.begin(), basis.slopes.end(), [](Slopes slopes) {
    return slopes == Slopes::at_start || slopes == Slopes::at_end;
  });

  std::vector<unsigned> order;
  std::vector<unsigned> at_node;
  for (std::size_t first = 0; first < usual.size(); first += at_node.size()) {
    const int node = usual[first].node;
    const auto count = static_cast<std::size_t>(
        std::count_if(usual.begin(), usual.end(),
                      [&](const BasisParameter& parameter) { return parameter.node == node; }));
    if (node == 0 || !is_uniform) {
      const std::string label =
          is_uniform
              ? "Enter the derivative order indices"
              : fmt::format("Enter the derivative order indices for local node {}", node + 1);
      at_node =
          ask_derivatives(dialogue, label, basis.dimension, std::span(usual).subspan(first, count),
                          std::span(present).subspan(first, count));
    }
    order.insert(order.end(), at_node.begin(), at_node.end());
  }
  const auto is_usual = [](unsigned derivative, const BasisParameter& parameter) {
    return derivative == parameter.derivative;
  };
  if (!std::equal(order.begin(), order.end(), usual.begin(), is_usual))
    basis.derivative_order = order;
}

}  // namespace

void ask_dimension(Dialogue& dialogue, Basis& basis, int fallback, int least) {
  dialogue.ask({.label = "Enter the number of Xi-coordinates",
                .fallback = fallback,
                .least = least,
                .most = 3},
               basis.dimension);
}

void ask_gauss_count(Dialogue& dialogue, Basis& basis, int direction, const Basis* previous) {
  const bool follows = previous != nullptr && previous->dimension == basis.dimension &&
                       previous->simplex_dimension == 0;
  const bool is_linear = basis.steps[direction] <= 1 && basis.slopes[direction] == Slopes::none;
  dialogue.ask({.label = fmt::format("Enter the number of Gauss points in the Xi({}) direction",
                                     direction + 1),
                .fallback = follows     ? previous->gauss_counts[direction]
                            : is_linear ? 2
                                        : 3,
                .least = 1,
                .most = most_gauss_points},
               basis.gauss_counts[direction]);
}

void ask_cross_derivatives(Dialogue& dialogue, Basis& basis) {
  if (std::count(basis.slopes.begin(), basis.slopes.end(), Slopes::none) > 1) return;
  dialogue.ask({"Do you want to set cross derivatives to zero"}, basis.drops_cross_derivative);
}

void ask_tensor_product(Dialogue& dialogue, Basis& basis, const Basis* previous) {
  ask_dimension(dialogue, basis, 1);
  for (int direction = 0; direction < basis.dimension; ++direction) {
    ask_interpolant(dialogue, basis, direction);
    ask_gauss_count(dialogue, basis, direction, previous);
  }
  ask_cross_derivatives(dialogue, basis);
  ask_node_positions(dialogue, basis);
  if (basis.has_slopes()) ask_derivative_order(dialogue, basis);
}

}  // namespace femish
