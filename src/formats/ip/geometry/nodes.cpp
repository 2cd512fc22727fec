#include <fmt/core.h>

#include <numbers>

#include "formats/ip/geometry/geometry_files.hpp"
#include "formats/ip/geometry/nodal_questions.hpp"
#include "formats/ip/record_numbers.hpp"
#include "mesh/editing/rearrange.hpp"

namespace femish {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;

Index ask_count(Dialogue& dialogue, std::string_view label, Index count, Index fallback,
                int width) {
  dialogue.ask({.label = label, .fallback = fallback, .width = width, .fallback_width = width},
               count);
  return count;
}

void ask_coordinate_count(Dialogue& dialogue, int model_count) {
  Index count = model_count;
  dialogue.ask({.label = "Number of coordinates",
                .fallback = count,
                .least = 1,
                .most = 3,
                .manner = if_present},
               count);
  if (count != model_count) {
    throw Error(
        fmt::format("These nodes have {} coordinates, but the model has {}", count, model_count))
        .to_fix(fmt::format("first: fem define coordinates {},1", count));
  }
}

template <class Part>
void ask_field_count(Dialogue& dialogue, std::vector<Part>& variables, int usual_count) {
  Index count = size_of(variables);
  dialogue.ask({.label = "The number of field variables is",
                .fallback = usual_count,
                .least = 1,
                .most = 999,
                .width = 2},
               count);
  variables.resize(count);
}

std::string field_value_label(int number) {
  return fmt::format("The field variable {} value is", number);
}

// The records of an .ipfibr or .ipfiel, left in the file's order.
void ask_at_nodes(Dialogue& dialogue, std::span<const Index> region_nodes, int width,
                  NodalValues& values, const std::function<NodalQuestions::Wording(int)>& wording) {
  RecordNumbers records(dialogue, "Node number", width, region_nodes);
  const Index count = ask_count(dialogue, "The number of nodes is", size_of(values.numbers),
                                size_of(region_nodes), width);
  std::vector<NodalQuestions> variables;
  variables.reserve(values.variables.size());
  for (int i = 0; i < size_of(values.variables); ++i)
    variables.emplace_back(dialogue, values.variables[i], wording(i));
  ask_nodal_records(variables, records, values.numbers, count);
}

}  // namespace

void nodes_dialogue(Dialogue& dialogue, CoordinateSystem& system, Nodes& nodes) {
  RecordNumbers records(dialogue, "Node number", 6);
  if (system.kind == CoordinateSystem::Kind::prolate) {
    dialogue.ask(RealQuestion{"Specify the focus position", 1, "1.0"}, system.focus);
    if (!(system.focus > 0))
      throw Error("The focus must be positive").to_fix("give its distance from the origin");
  }
  const Index count =
      ask_count(dialogue, "The number of nodes is", nodes.size(), std::max(nodes.size(), 1), 6);
  ask_coordinate_count(dialogue, nodes.coordinate_count);
  if (count == 0) return;

  std::vector<NodalQuestions> coordinates;
  coordinates.reserve(nodes.coordinate_count);
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    coordinates.emplace_back(
        dialogue, nodes.coordinates[axis],
        NodalQuestions::Wording{.in_versions = fmt::format("nj={}", axis + 1),
                                .in_derivatives = fmt::format("coordinate {}", axis + 1),
                                .value_label = fmt::format("The Xj({}) coordinate is", axis + 1),
                                .unit = system.is_angle(axis) ? radians_per_degree : 1,
                                .adds_turn = system.is_angle(axis)});
  }
  ask_nodal_records(coordinates, records, nodes.numbers, count);
  if (!records.in_order()) nodes = picked(nodes, ascending_order(nodes.numbers));
}

void fibres_dialogue(Dialogue& dialogue, std::span<const Index> region_nodes, NodalValues& fibres) {
  Index count = size_of(fibres.variables);
  dialogue.ask({.label = "The number of fibre variables is", .least = 1, .most = 3}, count);
  fibres.variables.resize(count);
  int reference = 1;
  dialogue.ask({.label = "Specify how fibre angle is defined",
                .options = {"wrt Xi(1) coordinate", "wrt Xi(2) coordinate"},
                .manner = if_present},
               reference);
  if (reference != 1) throw not_implemented("Measuring fibre angles from xi2", "choice");
  int unit = 1;
  dialogue.ask({"Specify whether angles entered in", {"degrees", "radians"}}, unit);

  ask_at_nodes(dialogue, region_nodes, 5, fibres, [&](int angle) {
    const std::string name =
        fmt::format("{} angle", std::array{"fibre", "imbrication", "sheet"}[angle]);
    return NodalQuestions::Wording{"the " + name, "the " + name, fmt::format("The {} is", name),
                                   unit == 1 ? radians_per_degree : 1};
  });
}

void fields_dialogue(Dialogue& dialogue, std::span<const Index> region_nodes, int first_number,
                     int usual_count, NodalValues& fields) {
  ask_field_count(dialogue, fields.variables, usual_count);
  ask_at_nodes(dialogue, region_nodes, 6, fields, [&](int variable) {
    const std::string name = fmt::format("field variable {}", first_number + variable);
    return NodalQuestions::Wording{name, name, field_value_label(first_number + variable), 1,
                                   /*repeats_blanks=*/false};
  });
}

void element_fields_dialogue(Dialogue& dialogue, std::span<const Index> region_elements,
                             int usual_count, ElementConstants& fields) {
  ask_field_count(dialogue, fields.variables, usual_count);
  RecordNumbers records(dialogue, "Element number", 6, region_elements);
  const Index count = ask_count(dialogue, "The number of elements is", size_of(fields.numbers),
                                size_of(region_elements), 6);
  for (Index element = 0; element < count; ++element) {
    records.ask(fields.numbers, element);
    for (int i = 0; i < size_of(fields.variables); ++i) {
      if (element == size_of(fields.variables[i])) fields.variables[i].push_back(0);
      // cm gives every variable the same number here, so the number is not looked for.
      const std::string lead = fmt::format("The field variable {} ", i + 1);
      dialogue.ask({.label = "value is",
                    .shown_fallback = " 0.00000E+00",
                    .width = 26,
                    .digits = 17,
                    .lead = lead},
                   std::span(&fields.variables[i][element], 1));
    }
  }
}

}  // namespace femish
