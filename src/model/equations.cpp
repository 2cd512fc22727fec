#include "model/equations.hpp"

#include <fmt/format.h>

#include "core/pages.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "model/demands.hpp"
#include "model/problem_setup.hpp"
#include "model/timing.hpp"
#include "physics/free_motions.hpp"

namespace femish {
namespace {

using Origin = Equations::Origin;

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
    if (!constraints.is_fixed(row)) continue;
    for (const Index stripe : pattern.layout(row / size)) {
      for (int k = 0; k < size; ++k)
        count -= constraints.is_fixed((row / size + stripe) * size + k) ? 1 : 2;
    }
  }
  return reduced_demands(analysis, constraints,
                         analysis.equations.reduced_stiffness.compressed_row_demands(
                             constraints.unknown_count(), count));
}

void require_room(Model& model, const BlockMatrix& pattern, const Constraints* constraints) {
  const Analysis& analysis = model.analysis();
  if (analysis.settings.storage != Storage::compressed_row)
    return require_room(model, to_compressed_rows(pattern), constraints);
  const StoredMatrix& stiffness = analysis.equations.stiffness;
  model.ledger.require(
      that_count(stiffness,
                 stiffness.compressed_row_demands(pattern.row_count, pattern.entry_count()),
                 has_sparse_stiffness(analysis)) +
      (constraints != nullptr ? unformed_demands(analysis, pattern, *constraints) : Demands()));
}

System linear_system(const Model& model) {
  System system(model.discretisation());
  if (system.is_linear()) return system;
  throw Error("A nonlinear problem has no one matrix: each Newton iteration forms its own")
      .to_fix("use this command on a linear problem");
}

// A stale GK holds nothing, so its reserved room is assembled into, and there is no second copy.
// It stays in blocks if multigrid is to use it.
void assemble_afresh(Model& model, const Constraints* constraints, const Warn& warn) {
  Analysis& analysis = model.analysis();
  Equations& equations = analysis.equations;
  const System system = linear_system(model);
  std::optional<TimedPhase> phase(std::in_place, *model.timing, "pattern");
  BlockMatrix matrix = system.pattern();
  require_room(model, matrix, constraints);
  system.on().problem.require_before(Definition::initial);

  phase.emplace(*model.timing, "assembly");
  const bool stays_in_blocks =
      takes_multigrid(analysis.settings, {system.is_definite(), {}, system.on()});
  Array<double> load = zeros<double>(matrix.row_count);
  Array<double>& reserved = equations.stiffness.arrays().values;
  const bool borrows = stays_in_blocks && reserved.empty();
  if (borrows) matrix.values.swap(reserved);
  try {
    matrix.allocate_values();
    system.add_linear({.matrix = &matrix, .load = load, .progress = model.timing->progress},
                      [&] { check_elements(model, warn); });
  } catch (...) {
    matrix.values.clear();
    if (borrows) matrix.values.swap(reserved);
    throw;
  }

  StoredMatrix::Formats stored =
      stays_in_blocks
          ? StoredMatrix::Formats(std::move(matrix))
          : StoredMatrix::converted(to_compressed_rows(matrix), analysis.settings.storage);
  analysis.discard_equations();
  equations.stiffness.store(std::move(stored));
  equations.load = ReservedArray<double>(std::move(load));
  equations.origin = Origin::assembled;
}

void form(Model& model, const Constraints* constraints, bool is_afresh, const Warn& warn) {
  if (is_afresh || model.analysis().equations.origin == Origin::none)
    return in_stage("ASSEMBLE1", [&] { assemble_afresh(model, constraints, warn); });
  StoredMatrix& stiffness = model.analysis().equations.stiffness;
  const Storage storage = model.analysis().settings.storage;
  if (stiffness.blocks() != nullptr && storage == Storage::compressed_row)
    return require_room(model, *stiffness.blocks(), constraints);
  const auto matrix = stiffness.compressed_rows();
  require_room(model, *matrix, constraints);
  if (stiffness.storage() != storage) stiffness.store(*matrix, storage);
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

Array<double> own_load(const Model& model, const Warn& warn) {
  const Equations& equations = model.analysis().equations;
  if (equations.origin == Origin::replaced) return equations.load;
  model.required_problem().require_before(Definition::initial);
  Array<double> load(model.space().size());
  linear_system(model).add_linear({.load = load}, [&] { check_elements(model, warn); });
  return load;
}

}  // namespace

Constraints stored_constraints(const Model& model) {
  if (!model.is_imported()) return constraints_of(model.discretisation());
  Constraints none(model.analysis().equations.order());
  none.close();
  return none;
}

MatrixTraits steady_traits(const Model& model) {
  if (model.is_imported()) return {.is_assembled = false};
  const System system(model.discretisation());
  return {system.is_definite(),
          system.is_linear() ? MatrixTraits::Use::few_loads : MatrixTraits::Use::tangent,
          system.on(), model.analysis().equations.origin <= Origin::assembled};
}

void require_held(const System& system, const Constraints& constraints) {
  if (std::optional<Error> free = free_motion(system.on(), constraints, system.terms()))
    in_stage("ASSEMBLE1", [&] { throw std::move(*free); });
}

void form_equations(Model& model, const Warn& warn) {
  form(model, nullptr, /*is_afresh=*/false, warn);
}

void reassemble_equations(Model& model, const Warn& warn) {
  form(model, nullptr, /*is_afresh=*/true, warn);
}

void form_reduced_equations(Model& model, const Constraints& constraints, const Warn& warn) {
  Equations& equations = model.analysis().equations;
  form(model, &constraints, /*is_afresh=*/false, warn);
  if (equations.load.empty()) {
    warn(
        "The matrix came without a load, so GR is taken as all ones\n"
        "To give one: fem import matrix;NAME GR");
  }
  const auto matrix = equations.stiffness.compressed_rows();
  Array<double> load(equations.order());
  multiply(*matrix, constraints.fixed_values(), load);
  for (Index dof = 0; dof < size_of(load); ++dof)
    load[dof] = (equations.load.empty() ? 1 : equations.load[dof]) - load[dof];
  const std::vector<double> reduced = constraints.reduced(load);
  ReservedArray<double> reduced_load(reduced.begin(), reduced.end());
  equations.reduced_stiffness.store(constraints.reduced(*matrix),
                                    model.analysis().settings.storage);
  equations.reduced_load = std::move(reduced_load);
}

void form_block_equations(Model& model, const Constraints& constraints, const Warn& warn) {
  Equations& equations = model.analysis().equations;
  form(model, &constraints, /*is_afresh=*/equations.stiffness.blocks() == nullptr, warn);
  equations.unformed =
      unformed_demands(model.analysis(), *equations.stiffness.blocks(), constraints);
}

BlockMatrix admitted_pattern(Model& model, const System& system, const Constraints& constraints) {
  if (model.analysis().equations.origin > Origin::assembled) {
    throw Error("A transient or modal problem cannot use a matrix from a file")
        .because(system.is_linear() ? "" : "Nor can a nonlinear one.")
        .to_fix("go back to the problem's own: fem assemble");
  }
  const TimedPhase phase(*model.timing, "pattern");
  BlockMatrix pattern = system.pattern();
  require_room(model, pattern, &constraints);
  return pattern;
}

void adopt_equations(Model& model, std::optional<CompressedRowMatrix> matrix,
                     std::optional<Array<double>> load, const Warn& warn) {
  if (!matrix) return adopt_load(model, std::move(load.value()), warn);
  Analysis& analysis = model.analysis();
  const Index order = matrix->row_count;
  if (order == 0 || matrix->column_count != order || (load && size_of(*load) != order)) {
    throw Error(fmt::format("GK cannot be a matrix of {} rows and {} columns{}", order,
                            matrix->column_count,
                            load ? fmt::format(" with a load of {} rows", load->size()) : ""))
        .to_fix("use a square matrix, and a load of its order");
  }
  model.ledger.require(dof_demands(order) +
                       analysis.equations.stiffness.demands(*matrix, analysis.settings.storage));

  const bool replaces = analysis.space && analysis.space->size() == order;
  if (replaces && !load) load = own_load(model, warn);
  std::vector<Index> rows = first_indices(replaces ? 0 : order);
  StoredMatrix::Formats stored =
      StoredMatrix::converted(std::move(*matrix), analysis.settings.storage);

  analysis.discard_equations();
  if (!replaces) analysis.settings.substructure.clear();
  analysis.solution = {};
  analysis.equations.stiffness.store(std::move(stored));
  analysis.equations.load = ReservedArray<double>(std::move(load).value_or(Array<double>()));
  analysis.equations.origin = replaces ? Origin::replaced : Origin::imported;
  analysis.equations.rows_in_file = std::move(rows);
}

}  // namespace femish
