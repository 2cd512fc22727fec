#include "formats/ip/geometry/nodal_questions.hpp"

#include <fmt/core.h>

#include <numbers>

#include "formats/ip/record_numbers.hpp"

namespace femish {
namespace {

// They only name slots: which derivative a slot holds depends on the basis.
constexpr std::array<std::string_view, 7> derivative_labels{
    "The derivative wrt direction 1 is",        "The derivative wrt direction 2 is",
    "The derivative wrt directions 1 & 2 is",   "The derivative wrt direction 3 is",
    "The derivative wrt directions 1 & 3 is",   "The derivative wrt directions 2 & 3 is",
    "The derivative wrt directions 1, 2 & 3 is"};

constexpr Index most_versions = 999;

}  // namespace

NodalQuestions::NodalQuestions(Dialogue& dialogue, NodalVariable& variable, Wording wording)
    : dialogue_(dialogue),
      variable_(variable),
      wording_(std::move(wording)),
      versions_label_(fmt::format("The number of versions for {} is", wording_.in_versions)),
      known_count_(variable.node_count()) {}

void NodalQuestions::ask_whether_versioned() {
  has_versions_ = !variable_.version_starts.empty();
  dialogue_.ask(
      {fmt::format("Do you want prompting for different versions of {}", wording_.in_versions)},
      has_versions_);
}

void NodalQuestions::ask_derivative_count() {
  Index count = variable_.slot_count - 1;
  dialogue_.ask(
      {.label = fmt::format("The number of derivatives for {} is", wording_.in_derivatives),
       .fallback = 0,
       .most = size_of(derivative_labels),
       .manner = if_present},
      count);
  variable_.slot_count = count + 1;
}

void NodalQuestions::ask_values(Index node) {
  const bool is_new = node >= known_count_;
  Index versions = is_new ? 1 : variable_.version_count(node);
  if (has_versions_) {
    // femish writes 0 for a fibre or field that this node lacks.
    dialogue_.ask({.label = versions_label_,
                   .least = wording_.in_versions.starts_with("nj") ? 1 : 0,
                   .most = most_versions,
                   .width = 2,
                   .manner = if_present},
                  versions);
  }
  const std::span<double> slots = is_new ? variable_.add_node(versions) : variable_.at(node);
  for (int version = 0; version < versions; ++version) {
    if (versions > 1) dialogue_.note(fmt::format("For version number {}", version + 1));
    for (int slot = 0; slot < variable_.slot_count; ++slot) {
      double& stored = slots[version * variable_.slot_count + slot];
      const double previous =
          node > 0 && wording_.repeats_blanks ? variable_.slot(node - 1, version, slot) : 0;
      double value = stored / wording_.unit;
      dialogue_.ask({slot == 0 ? wording_.value_label : derivative_labels[slot - 1],
                     previous / wording_.unit},
                    value);
      stored = value * wording_.unit +
               (slot == 0 && wording_.adds_turn && value < 0 ? 2 * std::numbers::pi : 0);
    }
  }
}

void ask_nodal_records(std::span<NodalQuestions> variables, RecordNumbers& records,
                       Array<Index>& numbers, Index count) {
  for (NodalQuestions& variable : variables) variable.ask_whether_versioned();
  for (NodalQuestions& variable : variables) variable.ask_derivative_count();
  for (Index node = 0; node < count; ++node) {
    records.ask(numbers, node);
    for (NodalQuestions& variable : variables) variable.ask_values(node);
  }
}

}  // namespace femish
