// The .ipinit of a scalar equation.

#include <fmt/core.h>

#include "fem/assembly/nodal_densities.hpp"
#include "formats/ip/list_loop.hpp"
#include "formats/ip/problems/initial_answers.hpp"
#include "formats/ip/problems/problem_files.hpp"

namespace femish {
namespace {

// cm's own mark for no condition.
constexpr double no_condition = 1.1e6;

enum FluxKind { no_more, integrated, densities, proportional };

// The list's first node decides what is asked, and the others take the same answers.
void ask_slots(Dialogue& dialogue, const InitialSubject& subject, std::span<const Index> nodes,
               EntryTable& table) {
  const Index first = nodes.front();
  for (int variable = 0; variable < subject.problem.component_count; ++variable) {
    dialogue.note(fmt::format("Dependent variable number {} ", variable + 1));
    const int versions = version_count(subject.mesh, subject.problem, first, variable);
    for (int version = 0; version < versions; ++version) {
      if (versions > 1) dialogue.note(fmt::format("For version number {:2}", version + 1));
      for (int slot = 0; slot < std::max(1, subject.space.slot_count(first)); ++slot) {
        std::optional<double> value = table.at({first, variable, version, slot});
        const std::string label = slot == 0
                                      ? "The value of the dependent variable is"
                                      : fmt::format("The value of derivative number {} is", slot);
        dialogue.ask(RealQuestion{.label = label, .shown_fallback = "no b.c."}, value);
        if (value == no_condition && dialogue.is_writing())
          throw inexpressible(initial_format, "the value 1.1E6, which cm takes for no condition");
        if (value == no_condition) value.reset();
        for (const Index node : nodes) table.set({node, variable, version, slot}, value);
      }
    }
  }
}

void ask_table(Dialogue& dialogue, const InitialSubject& subject, EntryTable& table) {
  ListLoop loop = node_loop(subject.mesh, subject.problem.region);
  loop.ends_blank = true;
  dialogue.set_record_label(loop.label);
  ask_lists(dialogue, loop, table.nodes(),
            [&](std::span<const Index> nodes) { ask_slots(dialogue, subject, nodes, table); });
}

void ask_fluxes(Dialogue& dialogue, const InitialSubject& subject, InitialAnswers& answers) {
  dialogue.note("Flux boundary conditions defined at nodes", new_paragraph);
  const std::vector<int> written{
      integrated, answers.feedback.nodes().empty() ? no_more : proportional, no_more};
  EntryTable density_table;
  for (std::size_t turn = 0;; ++turn) {
    int kind = dialogue.is_writing() ? written[turn] : no_more;
    dialogue.ask({.label = "Specify whether the flux values are",
                  .options = {"Integrated (W/m^2)", "Point values (Watts)", "Proportional to u"},
                  .fallback = no_more,
                  .shown_fallback = "Exit"},
                 kind);
    if (kind == no_more) break;
    if (kind == densities && subject.mesh.dimension() == 1)
      throw Error("A 1-D problem has no sides to integrate point values over").to_fix("answer 1");
    if (kind == proportional && subject.problem.is_transient())
      dialogue.remark("cm ignores this flux in a transient problem, but femish applies it");
    ask_table(dialogue, subject,
              kind == integrated  ? answers.loads
              : kind == densities ? density_table
                                  : answers.feedback);
  }
  add_nodal_densities(subject.mesh, subject.problem, subject.space, density_table.entries(),
                      Spread::covered_sides, answers.spread_loads);
}

}  // namespace

void ask_scalar_conditions(Dialogue& dialogue, const InitialSubject& subject,
                           InitialAnswers& answers) {
  int start = 1;
  if (subject.problem.is_transient()) {
    ask_time_variation(dialogue, "Are any bdry conditions time-varying",
                       "Specify whether these coefficients are", "IPINIT");
    start = 2;
    dialogue.ask(Menu{"Specify whether initial solution is",
                      {"Zero", "Read in", "*Restart from previous solution"}},
                 start);
    if (start == 3)
      throw Error("An .ipinit cannot restart, in cm or here").to_fix("fem solve restart");
  }
  dialogue.note("Essential boundary conditions defined at nodes");
  ask_table(dialogue, subject, answers.fixed);
  ask_fluxes(dialogue, subject, answers);
  if (start == 1) return;
  dialogue.note("Initial conditions defined at nodes", new_paragraph);
  ask_table(dialogue, subject, answers.start);
}

}  // namespace femish
