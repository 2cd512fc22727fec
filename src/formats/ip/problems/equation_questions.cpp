#include "formats/ip/problems/equation_questions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/ip/list_loop.hpp"
#include "formats/ip/node_lists.hpp"

namespace femish {
namespace {

bool ask_about_basis(Dialogue& dialogue, int variable, std::string_view question, bool present) {
  dialogue.line(fmt::format("Is the basis function type for dependent variable {}", variable + 1),
                new_paragraph);
  dialogue.ask(YesNoQuestion{question, {}}, present);
  return present;
}

Index ask_any_basis(Dialogue& dialogue, const Mesh& mesh, std::string_view label, Index present,
                    Index fallback) {
  Index number = present + 1;
  dialogue.ask({.label = label, .fallback = fallback + 1, .least = 1, .most = size_of(mesh.bases)},
               number);
  return number - 1;
}

}  // namespace

void ask_solution_method(Dialogue& dialogue) {
  const Menu menu{
      "Specify whether solution is by",
      {"Galerkin finite elements", "Direct boundary elements", "Finite Difference", "Collocation",
       "Finite volume technique", "Grid-based Finite Element", "Grid-based Finite Volume"}};
  int method = 1;
  dialogue.ask(menu, method);
  if (method != 1)
    throw not_implemented(fmt::format("Solution by \"{}\"", menu.options[method - 1]),
                          "menu choice");
}

void ask_linearity(Dialogue& dialogue, bool is_nonlinear) {
  const int expected = is_nonlinear ? 2 : 1;
  int choice = expected;
  dialogue.ask({.label = "Specify whether",
                .options = {"Linear analysis", "Nonlinear analysis"},
                .fallback = expected},
               choice);
  if (choice != expected) {
    throw not_implemented(
        fmt::format("{} analysis of this equation", choice == 1 ? "Linear" : "Nonlinear"),
        "menu choice");
  }
  if (!is_nonlinear) return;
  choice = 1;
  dialogue.ask(Menu{"Specify whether", {"Nonlinear equation", "Nonlinear bdry conditions"}},
               choice);
  if (choice != 1) throw not_implemented("\"Nonlinear bdry conditions\"", "menu choice");
}

void ask_contact(Dialogue& dialogue) {
  bool has_contact = false;
  dialogue.ask({"Does this problem involve contact mechanics", if_more}, has_contact);
  if (has_contact) throw not_implemented("Contact mechanics");
}

void ask_variable_bases(Dialogue& dialogue, const Mesh& mesh, int region, int variable,
                        bool asks_each_element, std::vector<Index>& bases) {
  const std::vector<Index> elements = elements_of_region(mesh, region);
  const std::vector<Index> present = std::exchange(bases, {});
  bases.assign(mesh.elements.size(), no_index);
  const auto geometric = [&](Index element) { return mesh.elements.bases[element]; };
  const auto own = [&](Index element) {
    return dialogue.is_writing() && !present.empty() ? present[element] : geometric(element);
  };
  const auto give = [&](std::span<const Index> list, auto basis_of) {
    for (const Index element : list) bases[element] = basis_of(element);
  };
  const auto ask_for = [&](std::span<const Index> list, std::string_view label) {
    const Index basis = ask_any_basis(dialogue, mesh, label, own(list[0]), geometric(list[0]));
    give(list, [&](Index) { return basis; });
  };

  const bool differs = std::ranges::any_of(
      elements, [&](Index element) { return own(element) != own(elements[0]); });
  if (!ask_about_basis(dialogue, variable, "different in each element", differs)) {
    ask_for(elements, "The basis type number is");
  } else if (ask_about_basis(dialogue, variable, "the same as the geometric basis type", false)) {
    give(elements, geometric);
  } else if (ask_about_basis(dialogue, variable, "an offset of the geometric basis type", false)) {
    Index offset = 1;
    dialogue.ask({.label = "The basis offset number is", .least = -99, .most = 99, .width = 2},
                 offset);
    give(elements, [&](Index element) { return geometric(element) + offset; });
  } else if (asks_each_element) {
    for (const Index& element : elements)
      ask_for({&element, 1}, fmt::format("Element {}", mesh.elements.numbers[element]));
  } else {
    ask_lists(dialogue, element_loop(mesh, region), elements,
              [&](std::span<const Index> list) { ask_for(list, "The basis type number is"); });
  }

  for (const Index& element : elements) {
    if (bases[element] < 0 || bases[element] >= size_of(mesh.bases)) {
      throw Error(fmt::format("Element {} has no basis for dependent variable {}",
                              mesh.elements.numbers[element], variable + 1))
          .to_fix("give every element of the region a basis that is defined");
    }
    // A pressure finds its nodes among the geometry's.
    const bool is_pressure = asks_each_element && variable == 3;
    if (mesh.bases[bases[element]].has_nodes() && !is_pressure)
      require_basis_fits(mesh, {&element, 1}, bases[element]);
  }
}

}  // namespace femish
