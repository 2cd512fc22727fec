#include "formats/ip/problems/coefficient_questions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/text/list_syntax.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "formats/ip/list_loop.hpp"
#include "formats/ip/node_lists.hpp"

namespace femish {
namespace {

using Family = CoefficientQuestion::Family;

enum Way { constant = 1, by_element, by_node, by_gauss_point, by_grid_point };

template <class Kind>
const Kind* table_of(const Coefficient& coefficient) {
  return std::get_if<Kind>(coefficient.table());
}

// What each element has now, or zeros.
std::vector<std::vector<double>> gauss_values(const Mesh& mesh, std::span<const Index> elements,
                                              const Coefficient& coefficient) {
  std::vector<std::vector<double>> values(mesh.elements.size());
  const auto* table = table_of<Coefficient::ByGaussPoint>(coefficient);
  for (const Index element : elements) {
    if (table != nullptr)
      values[element].assign(table->values[element].begin(), table->values[element].end());
    values[element].resize(mesh.basis_of(element).gauss_point_count());
  }
  return values;
}

Coefficient from_gauss_values(const std::vector<std::vector<double>>& values) {
  Coefficient::ByGaussPoint table;
  for (const std::vector<double>& of_element : values) table.values.push_back(of_element);
  return Coefficient(std::move(table));
}

class CoefficientDialogue {
 public:
  CoefficientDialogue(Dialogue& dialogue, const Mesh& mesh, int region,
                      const CoefficientQuestion& question, const Coefficient& present)
      : dialogue_(dialogue), mesh_(mesh), region_(region), question_(question), present_(present) {}

  Coefficient ask() {
    int way = dialogue_.is_writing() ? present_way() : constant;
    dialogue_.ask(menu(), way);
    if (!question_.remark.empty()) dialogue_.line(question_.remark);
    if (way == constant) return ask_constant();
    if (way == by_element) return ask_by_element();
    if (way == by_node) return ask_by_node();
    if (way == by_gauss_point && !is(Family::scalar)) return ask_by_gauss_point();
    throw not_implemented("A parameter from grid points or a Gauss point array", "menu choice")
        .to_fix("give it as a constant, by elements or by nodes");
  }

 private:
  bool is(Family family) const { return question_.family == family; }

  Menu menu() const {
    Menu menu{.label = question_.header,
              .options = {"Constant spatially", "Piecewise constant (defined by elements)",
                          "Piecewise linear   (defined by nodes)", "Defined by Gauss points"},
              .manner = new_paragraph,
              .indent = is(Family::scalar) ? 3 : 2,
              .answer_indent = is(Family::scalar) ? 1 : 3};
    if (is(Family::scalar)) {
      menu.options.back() = "Defined by grid points (CQ)";
      menu.options.emplace_back("Defined elsewhere by Gauss pt array (YG)");
    }
    if (is(Family::finite_elasticity)) menu.options.emplace_back("Defined by Grid points");
    if (question_.answer_indent > 0) menu.answer_indent = question_.answer_indent;
    return menu;
  }

  Way present_way() const {
    if (present_.constant()) return constant;
    if (table_of<Coefficient::ByNode>(present_) != nullptr) return by_node;
    if (table_of<Coefficient::ByGaussPoint>(present_) != nullptr) return by_gauss_point;
    for (const Index element : elements_of_region(mesh_, region_)) {
      if (present_.constant_in(element)) continue;
      throw Error("An .ipmate cannot hold a parameter that is a formula")
          .because(fmt::format("It is the answer to \"{}\", in element {}.", question_.header,
                               mesh_.elements.numbers[element]))
          .to_fix("give it as numbers, or keep the fem define material;c line in your script");
    }
    return by_element;
  }

  void ask_value(const std::string& label, double fallback, double& value) {
    const std::string shown = is(Family::scalar) ? std::string(trimmed(fortran_e(fallback, 11, 4)))
                                                 : std::string(trimmed(fortran_e(fallback, 10, 3)));
    dialogue_.ask({label, fallback, shown}, value);
  }

  Coefficient ask_constant() {
    double value = present_.constant().value_or(0);
    ask_value("The value is", question_.fallback, value);
    return Coefficient(value);
  }

  Coefficient ask_by_element() {
    const std::vector<Index> elements = elements_of_region(mesh_, region_);
    std::vector<double> values(mesh_.elements.size(), NAN);
    double previous = is(Family::finite_elasticity) ? 0 : question_.fallback;
    ask_lists(dialogue_, element_loop(mesh_, region_), elements, [&](std::span<const Index> list) {
      double value = present_.constant_in(list[0]).value_or(0);
      ask_value(is(Family::scalar) ? "Enter value for element(s)" : "The value is", previous,
                value);
      if (!is(Family::finite_elasticity)) previous = value;
      for (const Index element : list) values[element] = value;
    });
    fill_gaps("Element", mesh_.elements.numbers, elements, values);
    return Coefficient(Coefficient::ByElement{std::move(values)});
  }

  Coefficient ask_by_node() {
    const auto* present = table_of<Coefficient::ByNode>(present_);
    const Index basis = ask_basis_number(dialogue_, mesh_, "Enter basis type number",
                                         present != nullptr ? present->basis : 0, 0);
    require_basis_fits(mesh_, elements_of_region(mesh_, region_), basis);
    const std::vector<Index> nodes = nodes_of_region(mesh_, region_);
    std::vector<double> values(mesh_.nodes.size(), NAN);
    const auto ask_at = [&](std::span<const Index> list, const std::string& label,
                            double fallback) {
      double value = present != nullptr ? present->values[list[0]] : 0;
      ask_value(label, fallback, value);
      for (const Index node : list) values[node] = value;
    };
    if (is(Family::finite_elasticity)) {
      ask_lists(dialogue_, node_loop(mesh_, region_), nodes,
                [&](std::span<const Index> list) { ask_at(list, "The value is", 0); });
    }
    for (std::size_t i = 0; i < nodes.size() && !is(Family::finite_elasticity); ++i) {
      ask_at({&nodes[i], 1}, fmt::format("The value at node {} is", mesh_.nodes.numbers[nodes[i]]),
             i == 0 ? question_.fallback : values[nodes[i - 1]]);
    }
    fill_gaps("Node", mesh_.nodes.numbers, nodes, values);
    return Coefficient(Coefficient::ByNode{basis, std::move(values)});
  }

  Coefficient ask_by_gauss_point() {
    if (is(Family::finite_elasticity)) {
      int selection = 2;
      dialogue_.ask(
          {.label = "Select Gauss points by",
           .options = {"Named Gauss point groups", "Elements and local Gauss point numbers"}},
          selection);
      if (selection == 1) throw not_implemented("A group of Gauss points", "menu choice");
      Coefficient result = present_;
      ask_gauss_values(dialogue_, mesh_, region_, result);
      return result;
    }
    const std::vector<Index> elements = elements_of_region(mesh_, region_);
    std::vector<std::vector<double>> values = gauss_values(mesh_, elements, present_);
    for (const Index element : elements) {
      for (int point = 0; point < size_of(values[element]); ++point) {
        ask_value(fmt::format("The value in element {} Gauss pt {} is",
                              mesh_.elements.numbers[element], point + 1),
                  0, values[element][point]);
      }
    }
    return from_gauss_values(values);
  }

  // Those left out take 0, which only the scalar equations refuse.
  void fill_gaps(std::string_view kind, std::span<const Index> numbers,
                 std::span<const Index> members, std::vector<double>& values) {
    const auto gap =
        std::ranges::find_if(members, [&](Index at) { return std::isnan(values[at]); });
    if (gap != members.end()) {
      const std::string doubt =
          fmt::format("{} {} has no value for \"{}\"", kind, numbers[*gap], question_.header);
      if (is(Family::scalar)) throw Error(doubt).to_fix("list every element of the region");
      dialogue_.remark(doubt + ", and takes 0");
    }
    std::ranges::replace_if(
        values, [](double value) { return std::isnan(value); }, 0.0);
  }

  Dialogue& dialogue_;
  const Mesh& mesh_;
  int region_;
  const CoefficientQuestion& question_;
  const Coefficient& present_;
};

}  // namespace

void ask_coefficient(Dialogue& dialogue, const Mesh& mesh, int region,
                     const CoefficientQuestion& question, Coefficient& coefficient) {
  coefficient = CoefficientDialogue(dialogue, mesh, region, question, coefficient).ask();
}

void ask_gauss_values(Dialogue& dialogue, const Mesh& mesh, int region, Coefficient& coefficient) {
  const std::vector<Index> elements = elements_of_region(mesh, region);
  std::vector<std::vector<double>> values =
      gauss_values(mesh, elements, dialogue.is_writing() ? coefficient : Coefficient());
  ask_lists(dialogue, element_loop(mesh, region), elements, [&](std::span<const Index> list) {
    Index count = size_of(values[list[0]]);
    for (const Index element : list) count = std::min(count, size_of(values[element]));
    const auto select = [count](std::string_view text) {
      std::vector<Index> points = parse_integers(text);
      for (Index& point : points) {
        if (point < 1 || point > count) {
          throw Error(fmt::format("There is no Gauss point {}", point))
              .to_fix(fmt::format("choose from 1 to {}", count));
        }
        --point;
      }
      return points;
    };
    ask_lists(dialogue, {.label = "Gauss Point #s", .select = select}, first_indices(count),
              [&](std::span<const Index> points) {
                double value = values[list[0]][points[0]];
                dialogue.ask({.label = "The value is", .shown_fallback = "0"}, value);
                for (const Index element : list) {
                  for (const Index point : points) values[element][point] = value;
                }
              });
  });
  coefficient = from_gauss_values(values);
}

}  // namespace femish
