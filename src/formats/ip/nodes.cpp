#include <fmt/core.h>

#include "formats/ip/geometry_files.hpp"
#include "formats/ip/record_numbers.hpp"
#include "mesh/rearrange.hpp"

namespace femish {
namespace {

constexpr std::array<std::string_view, 7> derivative_labels{
    "The derivative wrt direction 1 is",        "The derivative wrt direction 2 is",
    "The derivative wrt directions 1 & 2 is",   "The derivative wrt direction 3 is",
    "The derivative wrt directions 1 & 3 is",   "The derivative wrt directions 2 & 3 is",
    "The derivative wrt directions 1, 2 & 3 is"};

// The questions about one coordinate.
class CoordinateQuestions {
 public:
  CoordinateQuestions(Dialogue& dialogue, NodalVariable& variable, int number)
      : dialogue_(dialogue), variable_(variable), number_(number) {}

  void ask_whether_versioned() {
    dialogue_.ask({fmt::format("Do you want prompting for different versions of nj={}", number_)},
                  has_versions_);
  }

  void ask_derivative_count() {
    Index count = variable_.slot_count - 1;
    dialogue_.ask({.label = fmt::format("The number of derivatives for coordinate {} is", number_),
                   .fallback = 0,
                   .most = size_of(derivative_labels),
                   .manner = if_present},
                  count);
    variable_.slot_count = count + 1;
  }

  // A blank answer repeats the previous node's.
  void ask_values(Index node) {
    Index versions = 1;
    if (has_versions_) {
      dialogue_.ask({.label = versions_label_, .least = 1, .width = 2, .manner = if_present},
                    versions);
    }
    if (versions > 1) throw not_implemented("Giving a node several versions");

    const int slot_count = variable_.slot_count;
    for (int slot = 0; slot < slot_count; ++slot) {
      const std::size_t place = static_cast<std::size_t>(node) * slot_count + slot;
      if (place == variable_.slots.size()) variable_.slots.push_back(0);
      dialogue_.ask({slot == 0 ? value_label_ : derivative_labels[slot - 1],
                     node > 0 ? variable_.slots[place - slot_count] : 0},
                    variable_.slots[place]);
    }
  }

 private:
  Dialogue& dialogue_;
  NodalVariable& variable_;
  int number_;
  bool has_versions_ = false;
  std::string value_label_ = fmt::format("The Xj({}) coordinate is", number_);
  std::string versions_label_ = fmt::format("The number of versions for nj={} is", number_);
};

}  // namespace

void nodes_dialogue(Dialogue& dialogue, Nodes& nodes) {
  RecordNumbers numbers(dialogue, "Node number", 6);
  Index count = nodes.size();
  dialogue.ask({.label = "The number of nodes is",
                .fallback = std::max(count, 1),
                .width = 6,
                .fallback_width = 6},
               count);
  Index coordinate_count = nodes.coordinate_count;
  dialogue.ask({.label = "Number of coordinates",
                .fallback = coordinate_count,
                .least = 1,
                .most = 3,
                .manner = if_present},
               coordinate_count);
  if (coordinate_count != nodes.coordinate_count) {
    throw Error(fmt::format("These nodes have {} coordinates, but the model has {}",
                            coordinate_count, nodes.coordinate_count))
        .to_fix(fmt::format("first: fem define coordinates {},1", coordinate_count));
  }
  if (count == 0) return;

  std::vector<CoordinateQuestions> coordinates;
  coordinates.reserve(coordinate_count);
  for (int axis = 0; axis < coordinate_count; ++axis) {
    coordinates.emplace_back(dialogue, nodes.coordinates[axis], axis + 1);
  }
  for (CoordinateQuestions& coordinate : coordinates) coordinate.ask_whether_versioned();
  for (CoordinateQuestions& coordinate : coordinates) coordinate.ask_derivative_count();
  for (Index node = 0; node < count; ++node) {
    numbers.ask(nodes.numbers, node);
    for (CoordinateQuestions& coordinate : coordinates) coordinate.ask_values(node);
  }
  if (!numbers.in_order()) nodes = picked(nodes, ascending_order(nodes.numbers));
}

}  // namespace femish
