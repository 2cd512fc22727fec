#include <fmt/core.h>

#include "formats/ip/list_loop.hpp"
#include "formats/ip/problems/coefficient_questions.hpp"
#include "formats/ip/problems/finite_files.hpp"

namespace femish::finite {
namespace {

void ask_level(Dialogue& dialogue, const Mesh& mesh, int region, std::string_view name,
               Coefficient& level) {
  const bool is_by_point = std::get_if<Coefficient::ByGaussPoint>(level.table()) != nullptr;
  int way = level.constant() ? 1 : is_by_point ? 3 : 2;
  dialogue.ask({.label = fmt::format("Specify whether the initial {} is", name),
                .options = {"Constant spatially", "Piecewise constant (defined by elements)",
                            "Defined by Gauss points"},
                .indent = 2,
                .answer_indent = 3},
               way);
  if (way == 3) return ask_gauss_values(dialogue, mesh, region, level);

  const auto ask_value = [&](const std::string& label, double value) {
    dialogue.ask({label, 0, "0"}, value);
    if (value < 0) dialogue.remark(fmt::format("A negative {} gives no tension", name));
    return value;
  };
  if (way == 1) {
    level =
        Coefficient(ask_value(fmt::format("Enter initial {}", name), level.constant().value_or(0)));
    return;
  }
  Coefficient::ByElement table{std::vector<double>(mesh.elements.size())};
  ask_lists(dialogue, element_loop(mesh, region), elements_of_region(mesh, region),
            [&](std::span<const Index> list) {
              const double value =
                  ask_value("The value is", level.constant_in(list[0]).value_or(0));
              for (const Index element : list) table.values[element] = value;
            });
  level = Coefficient(std::move(table));
}

}  // namespace

void active_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, Activation& activation) {
  const Menu models{
      .label = "Specify type of contraction model",
      .options = {"SS tension-length-Ca relation (set Cai)",
                  "Get active stress from cell/grid model  (e.g. Hunter/McCulloch/ter Keurs model)",
                  "Enhance 2nd PKST by user-defined functions", "SS TCa-length relation (set TCa)"},
      .fallback = 2};
  auto model = static_cast<int>(activation.kind);
  dialogue.ask(models, model);
  if (model != 1 && model != 4) {
    throw not_implemented(fmt::format("\"{}\"", models.options[model - 1]), "menu choice")
        .to_fix("choose a steady-state model, 1 or 4");
  }
  activation.kind = static_cast<Activation::Kind>(model);

  const bool has_calcium = activation.kind == Activation::Kind::calcium;
  if (has_calcium) {
    dialogue.ask({"Enter max isometric tension at ext.ratio=1 (Tref)", 100, "100kPa"},
                 activation.reference_tension);
  }
  dialogue.ask({"Enter non-dimensional slope parameter (beta)", 1.45, "1.45"}, activation.slope);
  if (has_calcium) {
    dialogue.ask({"Enter c50 for [Ca]i saturation curve (0<c<1)", 0.5, "0.5"},
                 activation.half_saturation);
    if (activation.half_saturation < 0)
      throw Error("c50 cannot be negative").to_fix("give a level from 0 to 1");
    dialogue.ask({"Enter Hill coeff. for [Ca]i saturation curve (h)", 3, "3.0"},
                 activation.hill_exponent);
    dialogue.ask({"Enter max [Ca]i (Ca_max)", 1, "1"}, activation.most_calcium);
  }
  ask_level(dialogue, mesh, region, has_calcium ? "calcium level [Ca]i" : "tension level TCa",
            activation.level);
}

}  // namespace femish::finite
