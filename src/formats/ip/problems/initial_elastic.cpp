// The .ipinit of linear elasticity.

#include <fmt/core.h>

#include "fem/assembly/nodal_densities.hpp"
#include "formats/ip/list_loop.hpp"
#include "formats/ip/problems/initial_answers.hpp"

namespace femish {
namespace {

class ElasticConditions {
 public:
  ElasticConditions(Dialogue& dialogue, const InitialSubject& subject)
      : dialogue_(dialogue),
        subject_(subject),
        loop_(node_loop(subject.mesh, subject.problem.region)) {
    dialogue.set_record_label(loop_.label);
  }

  void ask_displacements(EntryTable& table) {
    dialogue_.note("Displacement boundary conditions", new_paragraph);
    for_each_list("Displacement", table, [&](std::span<const Index> nodes, int component) {
      ask_slots(
          nodes, component, table, [&](int slot, int slot_count, std::optional<double>& value) {
            bool is_prescribed = value.has_value() || slot_count == 1;
            const std::string question =
                slot == 0 ? "Do you want to prescribe the displacement"
                          : fmt::format("Do you want to prescribe derivative number {}", slot + 1);
            if (slot_count > 1)
              dialogue_.ask(YesNoQuestion{question, {}, slot == 0}, is_prescribed);
            if (!is_prescribed) return value.reset();
            ask_number(slot == 0
                           ? "The displacement is"
                           : fmt::format("The value of displacement derivative {} is", slot + 1),
                       value);
          });
    });
  }

  void ask_forces(InitialAnswers& answers) {
    dialogue_.note("Force boundary conditions", new_paragraph);
    int kind = 1;
    dialogue_.ask({.label = "Specify whether the force values are",
                   .options = {"Weighted integrals of force fields",
                               "Tractions to be interpolated and integrated approximately"},
                   .manner = new_paragraph},
                  kind);
    EntryTable tractions;
    EntryTable& table = kind == 1 ? answers.loads : tractions;
    for_each_list("Force", table, [&](std::span<const Index> nodes, int component) {
      ask_loads(nodes, component, /*is_density=*/kind == 2, table);
    });
    if (tractions.nodes().empty()) return;
    dialogue_.remark(
        "As in cm, these tractions load every exterior side at their nodes, round corners too; "
        "fem define initial;c traction loads just the faces named");
    spread(tractions, Spread::touching_exterior_sides, answers);
  }

  void ask_distributed_loads(InitialAnswers& answers) {
    bool has_any = false;
    dialogue_.ask({.label = "Are there any uniformly distributed loads",
                   .manner = {.after_blank_line = true, .optional = true, .may_end = true}},
                  has_any);
    if (!has_any) return;
    for_each_list("Force", {}, [&](std::span<const Index> nodes, int component) {
      EntryTable table;
      ask_loads(nodes, component, /*is_density=*/true, table);
      spread(table, Spread::covered_exterior_sides, answers);
    });
  }

 private:
  template <class Body>
  void for_each_list(std::string_view title, const EntryTable& present, Body body) {
    for (int component = 0; component < subject_.problem.component_count; ++component) {
      dialogue_.note(fmt::format("{} component {} ", title, component + 1), new_paragraph);
      ask_lists(dialogue_, loop_, present.nodes(component),
                [&](std::span<const Index> nodes) { body(nodes, component); });
    }
  }

  // A list is asked for the most versions and derivatives that any of its nodes has.
  template <class Ask>
  void ask_slots(std::span<const Index> nodes, int component, EntryTable& table, Ask ask) {
    const auto versions_at = [&](Index node) {
      return version_count(subject_.mesh, subject_.problem, node, component);
    };
    int versions = 1;
    int slots = 1;
    for (const Index node : nodes) {
      versions = std::max(versions, versions_at(node));
      slots = std::max(slots, subject_.space.slot_count(node));
    }
    for (int version = 0; version < versions; ++version) {
      if (versions > 1) dialogue_.note(fmt::format("For version number {:2}", version + 1));
      for (int slot = 0; slot < slots; ++slot) {
        std::optional<double> value = table.at({nodes[0], component, version, slot});
        ask(slot, slots, value);
        for (const Index node : nodes) {
          if (version < versions_at(node)) table.set({node, component, version, slot}, value);
        }
      }
    }
  }

  void ask_number(const std::string& label, std::optional<double>& value) {
    double number = value.value_or(0);
    dialogue_.ask({.label = label, .shown_fallback = "0.0"}, number);
    value = number;
  }

  void ask_loads(std::span<const Index> nodes, int component, bool is_density, EntryTable& table) {
    ask_slots(
        nodes, component, table, [&](int slot, int /*slot_count*/, std::optional<double>& value) {
          ask_number(slot == 0
                         ? "The force is"
                         : fmt::format("The value of {} {} is",
                                       is_density ? "force derivative" : "moment number", slot + 1),
                     value);
          if (is_density && slot > 0 && value != 0)
            throw not_implemented("The derivative of a traction");
        });
  }

  void spread(const EntryTable& table, Spread how, InitialAnswers& answers) const {
    add_nodal_densities(subject_.mesh, subject_.problem, subject_.space, table.entries(), how,
                        answers.spread_loads);
  }

  Dialogue& dialogue_;
  const InitialSubject& subject_;
  ListLoop loop_;
};

}  // namespace

void ask_elastic_conditions(Dialogue& dialogue, const InitialSubject& subject,
                            InitialAnswers& answers) {
  ElasticConditions conditions(dialogue, subject);
  conditions.ask_displacements(answers.fixed);
  conditions.ask_forces(answers);
  conditions.ask_distributed_loads(answers);
}

}  // namespace femish
