#include "model/equations.hpp"

#include <fmt/core.h>

#include "model/analysis.hpp"
#include "model/demands.hpp"
#include "model/multigrid_solve.hpp"
#include "model/problem_setup.hpp"
#include "model/timing.hpp"
#include "physics/block_pattern.hpp"
#include "physics/block_system.hpp"
#include "physics/looseness.hpp"
#include "physics/weak_form.hpp"

namespace femish {
namespace {

using Origin = Equations::Origin;

CompressedRowMatrix pattern_of_problem(const Model& model) {
  const TimedPhase phase(*model.timing, "pattern");
  return sparsity_pattern(model.mesh, model.dofs(), model.required_problem().coupling());
}

LinearSystem assemble_problem(const Model& model, CompressedRowMatrix pattern, const Warn& warn) {
  model.required_problem().require_before(Definition::initial);
  const TimedPhase phase(*model.timing, "assembly");
  check_elements(model, warn);
  return assemble_system(model.mesh, model.required_problem(), model.dofs(), std::move(pattern));
}

void keep(Model& model, LinearSystem system, Origin origin) {
  model.analysis().equations.stiffness.store(std::move(system.matrix),
                                             model.analysis().settings.storage);
  model.analysis().equations.load = ReservedArray<double>(std::move(system.load));
  model.analysis().equations.origin = origin;
}

// Where the files choose dense storage, only the values count, however we store them.
Demands that_count(const StoredMatrix& matrix, Demands demands, bool is_sparse) {
  std::erase_if(demands, [&](const Demand& demand) {
    return !is_sparse && demand.parameter != matrix.sizes().values;
  });
  return demands;
}

bool has_sparse_stiffness(const Analysis& analysis) {
  return !analysis.problem || analysis.problem->from_file.is_sparse;
}

// Given what GKK itself would take.
Demands reduced_demands(const Analysis& analysis, const Constraints& constraints, Demands demands) {
  return Demands{{parameter::unknowns, constraints.unknown_count()}} +
         that_count(analysis.equations.reduced_stiffness, std::move(demands),
                    analysis.settings.is_sparse && has_sparse_stiffness(analysis));
}

// The ledger is asked once for GK and, if there are constraints, for GKK.
void require_room(Model& model, const CompressedRowMatrix& pattern,
                  const Constraints* constraints) {
  const Analysis& analysis = model.analysis();
  const Equations& equations = analysis.equations;
  const Storage storage = analysis.settings.storage;
  Demands demands = that_count(equations.stiffness, equations.stiffness.demands(pattern, storage),
                               has_sparse_stiffness(analysis));
  if (constraints != nullptr) {
    demands = std::move(demands) + reduced_demands(analysis, *constraints,
                                                   equations.reduced_stiffness.demands(
                                                       constraints->reduced(pattern), storage));
  }
  model.ledger.require(demands);
}

// The pattern is symmetric, so the columns of the fixed dofs mirror their rows.
Demands unformed_demands(const Analysis& analysis, const BlockMatrix& pattern,
                         const Constraints& constraints) {
  const int size = pattern.block_size;
  Offset count = pattern.entry_count();
  for (Index row = 0; row < pattern.row_count; ++row) {
    if (constraints.unknown_at(row) != no_index) continue;
    for (const Index stripe : pattern.layout(row / size)) {
      for (int k = 0; k < size; ++k)
        count -= constraints.unknown_at((row / size + stripe) * size + k) == no_index ? 1 : 2;
    }
  }
  return reduced_demands(analysis, constraints,
                         analysis.equations.reduced_stiffness.compressed_row_demands(
                             constraints.unknown_count(), count));
}

void require_room(Model& model, const BlockMatrix& pattern, const Constraints* constraints) {
  const Analysis& analysis = model.analysis();
  const StoredMatrix& stiffness = analysis.equations.stiffness;
  model.ledger.require(
      that_count(stiffness,
                 stiffness.compressed_row_demands(pattern.row_count, pattern.entry_count()),
                 has_sparse_stiffness(analysis)) +
      (constraints != nullptr ? unformed_demands(analysis, pattern, *constraints) : Demands()));
}

// A stale GK holds nothing, so its reserved room is assembled into, and there is no second copy.
void assemble_in_blocks(Model& model, const Constraints* constraints, const Warn& warn) {
  const Problem& problem = model.required_problem();
  const Dofs& dofs = model.dofs();
  Equations& equations = model.analysis().equations;
  std::optional<TimedPhase> phase(std::in_place, *model.timing, "pattern");
  BlockSystem system{block_pattern(model.mesh, dofs.of_elements(), dofs.parameter_count(),
                                   dofs.component_count(), problem.coupling())};
  require_room(model, system.matrix, constraints);
  problem.require_before(Definition::initial);

  phase.emplace(*model.timing, "assembly");
  Array<double>& reserved = equations.stiffness.arrays().values;
  const bool borrows = reserved.empty();
  if (borrows) system.matrix.values.swap(reserved);
  try {
    assemble_system(
        model.mesh, problem, dofs, system, [&] { check_elements(model, warn); },
        model.timing->progress);
  } catch (...) {
    system.matrix.values.clear();
    if (borrows) system.matrix.values.swap(reserved);
    throw;
  }
  model.analysis().discard_equations();
  if (prefers_multigrid(model)) {
    equations.stiffness.store(std::move(system.matrix));
  } else {
    CompressedRowMatrix rows = to_compressed_rows(system.matrix);
    if (borrows) system.matrix.values.swap(reserved);
    equations.stiffness.store(std::move(rows), Storage::compressed_row);
  }
  equations.load = ReservedArray<double>(std::move(system.load));
  equations.origin = Origin::assembled;
}

void assemble_afresh(Model& model, const Constraints* constraints, const Warn& warn) {
  in_stage("ASSEMBLE1", [&] {
    if (suits_blocks(model)) return assemble_in_blocks(model, constraints, warn);
    CompressedRowMatrix pattern = pattern_of_problem(model);
    require_room(model, pattern, constraints);
    LinearSystem system = assemble_problem(model, std::move(pattern), warn);
    model.analysis().discard_equations();
    keep(model, std::move(system), Origin::assembled);
  });
}

void form(Model& model, const Constraints* constraints, const Warn& warn) {
  if (model.analysis().equations.origin == Origin::none)
    return assemble_afresh(model, constraints, warn);
  StoredMatrix& stiffness = model.analysis().equations.stiffness;
  const Storage storage = model.analysis().settings.storage;
  if (stiffness.blocks() != nullptr && storage == Storage::compressed_row)
    return require_room(model, *stiffness.blocks(), constraints);
  const auto matrix = stiffness.compressed_rows();
  require_room(model, *matrix, constraints);
  if (stiffness.storage() != storage) stiffness.store(*matrix, storage);
}

Constraints constraints_of(const Model& model, bool must_be_held) {
  const Equations& equations = model.analysis().equations;
  if (model.is_imported()) return Constraints(equations.order());
  Constraints constraints(model.mesh, model.required_problem(), model.dofs());
  // A matrix from a file need not be singular for having nothing fixed.
  if (must_be_held && equations.origin <= Origin::assembled) {
    std::optional<Error> loose =
        looseness(model.mesh, model.required_problem(), model.dofs(), constraints);
    if (loose) in_stage("ASSEMBLE1", [&] { throw std::move(*loose); });
  }
  return constraints;
}

void adopt_load(Model& model, Array<double> load, const Warn& warn) {
  if (!model.analysis().problem && !model.is_imported()) {
    throw Error("There is no matrix for this load")
        .to_fix("first import the matrix, or define an equation");
  }
  form_equations(model, warn);
  if (size_of(load) != model.analysis().equations.order()) {
    throw Error(fmt::format("The vector has {} rows, but GK has {}", load.size(),
                            model.analysis().equations.order()))
        .to_fix("import the matrix first, then a load of the same order");
  }
  model.analysis().equations.load = ReservedArray<double>(std::move(load));
  if (!model.is_imported()) model.analysis().equations.origin = Origin::replaced;
}

}  // namespace

void form_equations(Model& model, const Warn& warn) { form(model, nullptr, warn); }

void reassemble_equations(Model& model, const Warn& warn) { assemble_afresh(model, nullptr, warn); }

Constraints form_reduced_equations(Model& model, bool must_be_held, const Warn& warn) {
  Equations& equations = model.analysis().equations;
  Constraints constraints = constraints_of(model, must_be_held);
  form(model, &constraints, warn);

  if (equations.load.empty()) {
    warn(
        "The matrix came without a load, so GR is taken as all ones\n"
        "To give one: fem import matrix;NAME GR");
  }
  const auto matrix = equations.stiffness.compressed_rows();
  Array<double> load = constraints.reduced_load(
      *matrix, equations.load.empty() ? Array<double>(equations.order(), 1.0) : equations.load);
  equations.reduced_stiffness.store(constraints.reduced(*matrix),
                                    model.analysis().settings.storage);
  equations.reduced_load = ReservedArray<double>(std::move(load));
  return constraints;
}

Constraints form_block_equations(Model& model, const Warn& warn) {
  Equations& equations = model.analysis().equations;
  Constraints constraints = constraints_of(model, /*must_be_held=*/true);
  if (equations.stiffness.blocks() == nullptr) {
    assemble_afresh(model, &constraints, warn);
  } else {
    form(model, &constraints, warn);
  }
  equations.unformed =
      unformed_demands(model.analysis(), *equations.stiffness.blocks(), constraints);
  return constraints;
}

Constraints admit_equations(Model& model, double time, const Warn& warn) {
  if (model.analysis().equations.origin > Origin::assembled) {
    throw Error("A transient or modal problem cannot use a matrix from a file")
        .to_fix("go back to the problem's own: fem assemble");
  }
  Constraints constraints(model.mesh, model.required_problem(), model.dofs(), time);
  require_room(model, pattern_of_problem(model), &constraints);
  check_elements(model, warn);
  return constraints;
}

void adopt_equations(Model& model, std::optional<CompressedRowMatrix> matrix,
                     std::optional<Array<double>> load, const Warn& warn) {
  if (!matrix) return adopt_load(model, std::move(load.value()), warn);
  const Index order = matrix->row_count;
  if (order == 0 || matrix->column_count != order || (load && size_of(*load) != order)) {
    throw Error(fmt::format("GK cannot be a matrix of {} rows and {} columns{}", order,
                            matrix->column_count,
                            load ? fmt::format(" with a load of {} rows", load->size()) : ""))
        .to_fix("use a square matrix, and a load of its order");
  }
  model.ledger.require(dof_demands(order) + model.analysis().equations.stiffness.demands(
                                                *matrix, model.analysis().settings.storage));

  const bool replaces = model.analysis().dofs && model.dofs().size() == order;
  if (replaces && !load) {
    load = model.analysis().equations.origin == Origin::replaced
               ? Array<double>(model.analysis().equations.load)
               : assemble_problem(model, pattern_of_problem(model), warn).load;
  }
  std::vector<Index> rows = first_indices(replaces ? 0 : order);

  model.analysis().discard_equations();
  if (!replaces) model.analysis().settings.substructure.clear();
  model.analysis().solution = {};
  keep(model, {std::move(*matrix), std::move(load).value_or(Array<double>())},
       replaces ? Origin::replaced : Origin::imported);
  model.analysis().equations.rows_in_file = std::move(rows);
}

}  // namespace femish
