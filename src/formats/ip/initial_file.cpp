#include <algorithm>

#include "formats/ip/initial_answers.hpp"
#include "formats/ip/problem_files.hpp"
#include "mesh/regions.hpp"
#include "physics/boundary_terms.hpp"

namespace femish {
namespace {

template <class Visit>
void for_each_slot(const InitialSubject& subject, Visit visit) {
  for (const Index node : nodes_of_region(subject.mesh, subject.problem.region)) {
    for (const NodalEntry& slot : entries_at(subject.mesh, subject.problem, subject.dofs, node))
      visit(slot);
  }
}

void add_loads(const InitialSubject& subject, std::span<const double> loads, EntryTable& table) {
  for_each_slot(subject, [&](const NodalEntry& slot) {
    const double load = load_of(subject.mesh, subject.problem, subject.dofs, slot, loads);
    if (load != 0) table.set(slot, table.at(slot).value_or(0) + load);
  });
}

void check_expressible(const Problem& problem) {
  if (std::ranges::count(problem.conditions.on_faces, FaceCondition::Kind::convection,
                         &FaceCondition::kind) > 0)
    throw inexpressible(initial_format, "convection, which couples the nodes of a face");
  Problem bare{.conditions = problem.conditions};
  if (problem.equation == Equation::diffusion &&
      (bare.load_varies_in_time() || bare.fixed_values_vary_in_time()))
    throw inexpressible(initial_format, "a condition that varies in time");
}

InitialAnswers present_answers(const InitialSubject& subject, std::span<const double> state) {
  const Mesh& mesh = subject.mesh;
  const Problem& problem = subject.problem;
  const Dofs& dofs = subject.dofs;
  check_expressible(problem);
  InitialAnswers answers{.feedback = EntryTable(problem.conditions.feedback_entries)};
  add_loads(subject, applied_forces(mesh, problem, dofs, Array<double>(dofs.size()), 0),
            answers.loads);

  const Constraints constraints(mesh, problem, dofs);
  const Array<double> start = state.empty() ? starting_values(mesh, problem, dofs, 0)
                                            : Array<double>(state.begin(), state.end());
  for_each_slot(subject, [&](const NodalEntry& slot) {
    if (problem.equation == Equation::diffusion)
      answers.start.set(slot, value_of(mesh, problem, dofs, slot, start));
    const std::vector<Dofs::Link> links = links_of(mesh, problem, dofs, slot);
    const auto fixed_count = std::ranges::count_if(links, [&](const Dofs::Link& link) {
      return constraints.unknown_at(link.parameter * dofs.component_count() + slot.component) ==
             no_index;
    });
    if (fixed_count == 0) return;
    if (fixed_count < std::ssize(links))
      throw inexpressible(initial_format,
                          "a derivative that is fixed in only some of a node's elements");
    answers.fixed.set(slot, value_of(mesh, problem, dofs, slot, constraints.fixed_values()));
  });
  return answers;
}

}  // namespace

void initial_dialogue(Dialogue& dialogue, const Mesh& mesh, const Dofs& dofs,
                      std::span<const double> present, Problem& problem) {
  const InitialSubject subject{mesh, problem, dofs};
  InitialAnswers answers =
      dialogue.is_writing() ? present_answers(subject, present) : InitialAnswers();
  answers.spread_loads.resize(dofs.size());
  (problem.is_elastic() ? ask_elastic_conditions : ask_scalar_conditions)(dialogue, subject,
                                                                          answers);
  if (std::ranges::any_of(answers.spread_loads, [](double load) { return load != 0; }))
    add_loads(subject, answers.spread_loads, answers.loads);
  problem.conditions = {.fixed_entries = answers.fixed.entries(),
                        .load_entries = answers.loads.entries(),
                        .feedback_entries = answers.feedback.entries(),
                        .start_entries = answers.start.entries()};
}

}  // namespace femish
