#include <algorithm>

#include "fem/assembly/system.hpp"
#include "formats/ip/problems/initial_answers.hpp"
#include "formats/ip/problems/problem_files.hpp"
#include "mesh/regions.hpp"

namespace femish {
namespace {

template <class Visit>
void for_each_slot(const InitialSubject& subject, Visit visit) {
  for (const Index node : nodes_of_region(subject.mesh, subject.problem.region)) {
    for (const NodalEntry& slot : entries_at(subject.mesh, subject.problem, subject.space, node))
      visit(slot);
  }
}

void add_loads(const InitialSubject& subject, std::span<const double> loads, EntryTable& table) {
  for_each_slot(subject, [&](const NodalEntry& slot) {
    const double load = load_of(subject.mesh, subject.problem, subject.space, slot, loads);
    if (load != 0) table.set(slot, table.at(slot).value_or(0) + load);
  });
}

void check_expressible(const Problem& problem) {
  for (const FaceCondition& condition : problem.conditions.on_faces) {
    if (condition.law->dependence != Dependence::none)
      throw inexpressible(initial_format,
                          condition.law->name() + ", which couples the nodes of a face");
  }
  Problem bare{.conditions = problem.conditions};
  if (problem.is_transient() && (bare.load_varies_in_time() || bare.fixed_values_vary_in_time()))
    throw inexpressible(initial_format, "a condition that varies in time");
}

InitialAnswers present_answers(const InitialSubject& subject, std::span<const double> state) {
  const Mesh& mesh = subject.mesh;
  const Problem& problem = subject.problem;
  const Space& space = subject.space;
  const Discretisation on{mesh, problem, space};
  check_expressible(problem);
  InitialAnswers answers{.feedback = EntryTable(problem.conditions.feedback_entries)};
  add_loads(subject, System(on).applied_forces({}), answers.loads);

  const Constraints constraints = constraints_of(on);
  const Array<double> fixed_values = constraints.fixed_values();
  const Array<double> start =
      state.empty() ? starting_values(on) : Array<double>(state.begin(), state.end());
  for_each_slot(subject, [&](const NodalEntry& slot) {
    if (problem.is_transient())
      answers.start.set(slot, value_of(mesh, problem, space, slot, start));
    const std::vector<Space::Link> links = links_of(mesh, problem, space, slot);
    const auto fixed_count = std::ranges::count_if(links, [&](const Space::Link& link) {
      return constraints.is_fixed(link.parameter * space.component_count() + slot.component);
    });
    if (fixed_count == 0) return;
    if (fixed_count < std::ssize(links))
      throw inexpressible(initial_format,
                          "a derivative that is fixed in only some of a node's elements");
    answers.fixed.set(slot, value_of(mesh, problem, space, slot, fixed_values));
  });
  return answers;
}

}  // namespace

void initial_dialogue(Dialogue& dialogue, const Mesh& mesh, const Space& space,
                      std::span<const double> present, Problem& problem) {
  const InitialSubject subject{mesh, problem, space};
  InitialAnswers answers =
      dialogue.is_writing() ? present_answers(subject, present) : InitialAnswers();
  answers.spread_loads.resize(space.size());
  (problem.moves_body() ? ask_elastic_conditions : ask_scalar_conditions)(dialogue, subject,
                                                                          answers);
  if (std::ranges::any_of(answers.spread_loads, [](double load) { return load != 0; }))
    add_loads(subject, answers.spread_loads, answers.loads);
  problem.conditions = {.fixed_entries = answers.fixed.entries(),
                        .load_entries = answers.loads.entries(),
                        .feedback_entries = answers.feedback.entries(),
                        .start_entries = answers.start.entries()};
}

}  // namespace femish
