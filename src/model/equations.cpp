#include "model/equations.hpp"

#include <fmt/core.h>

#include "mesh/inversion.hpp"
#include "model/analysis.hpp"
#include "model/demands.hpp"
#include "physics/looseness.hpp"
#include "physics/weak_form.hpp"

namespace femish {
namespace {

using Origin = Equations::Origin;

CompressedRowMatrix pattern_of_problem(const Model& model) {
  return sparsity_pattern(model.mesh, model.dofs(), model.required_problem().coupling());
}

// Real models have such elements, so a problem from CMISS files goes on, with |J|.
void check_elements(const Model& model, const Warn& warn) {
  const Problem& problem = model.required_problem();
  std::vector<Index> inverted = inverted_elements(model.mesh);
  std::erase_if(inverted, [&](Index element) {
    return model.mesh.elements.region_of(element) != problem.region;
  });
  if (inverted.empty()) return;
  const std::string fault = describe_inverted(model.mesh, inverted);
  if (problem.from_file.is_so) return warn(fault + "; the absolute Jacobian is used");
  throw Error(fault).to_fix("check the positions of the nodes, and their order: xi1 runs fastest");
}

LinearSystem assemble_problem(const Model& model, CompressedRowMatrix pattern, const Warn& warn) {
  model.required_problem().require_before(Definition::initial);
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
Demands demands_of(const StoredMatrix& matrix, const CompressedRowMatrix& pattern, Storage storage,
                   bool is_sparse) {
  Demands demands = matrix.demands(pattern, storage);
  std::erase_if(demands, [&](const Demand& demand) {
    return !is_sparse && demand.parameter != matrix.sizes().values;
  });
  return demands;
}

bool has_sparse_stiffness(const Analysis& analysis) {
  return !analysis.problem || analysis.problem->from_file.is_sparse;
}

Demands reduced_demands(const Analysis& analysis, const Constraints& constraints,
                        const CompressedRowMatrix& pattern) {
  return Demands{{parameter::unknowns, constraints.unknown_count()}} +
         demands_of(analysis.equations.reduced_stiffness, constraints.reduced(pattern),
                    analysis.settings.storage,
                    analysis.settings.is_sparse && has_sparse_stiffness(analysis));
}

// What a command needs besides GK, given GK's pattern, so that the ledger is asked once for all.
using FurtherDemands = std::function<Demands(const CompressedRowMatrix&)>;

Demands nothing_further(const CompressedRowMatrix& /*pattern*/) { return {}; }

void require_room(Model& model, const CompressedRowMatrix& pattern, const FurtherDemands& further) {
  const Analysis& analysis = model.analysis();
  model.ledger.require(demands_of(analysis.equations.stiffness, pattern, analysis.settings.storage,
                                  has_sparse_stiffness(analysis)) +
                       further(pattern));
}

void assemble_afresh(Model& model, const FurtherDemands& further, const Warn& warn) {
  in_stage("ASSEMBLE1", [&] {
    CompressedRowMatrix pattern = pattern_of_problem(model);
    require_room(model, pattern, further);
    LinearSystem system = assemble_problem(model, std::move(pattern), warn);
    model.analysis().discard_equations();
    keep(model, std::move(system), Origin::assembled);
  });
}

void form(Model& model, const FurtherDemands& further, const Warn& warn) {
  if (model.analysis().equations.origin == Origin::none)
    return assemble_afresh(model, further, warn);
  StoredMatrix& stiffness = model.analysis().equations.stiffness;
  const auto matrix = stiffness.compressed_rows();
  require_room(model, *matrix, further);
  if (stiffness.storage() != model.analysis().settings.storage)
    stiffness.store(*matrix, model.analysis().settings.storage);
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

void form_equations(Model& model, const Warn& warn) { form(model, nothing_further, warn); }

void reassemble_equations(Model& model, const Warn& warn) {
  assemble_afresh(model, nothing_further, warn);
}

Constraints form_reduced_equations(Model& model, bool must_be_held, const Warn& warn) {
  Equations& equations = model.analysis().equations;
  Constraints constraints = model.is_imported()
                                ? Constraints(equations.order())
                                : Constraints(model.mesh, model.required_problem(), model.dofs());
  // A matrix from a file need not be singular for having nothing fixed.
  if (must_be_held && equations.origin <= Origin::assembled) {
    std::optional<Error> loose =
        looseness(model.mesh, model.required_problem(), model.dofs(), constraints);
    if (loose) in_stage("ASSEMBLE1", [&] { throw std::move(*loose); });
  }
  const auto further = [&](const CompressedRowMatrix& pattern) {
    return reduced_demands(model.analysis(), constraints, pattern);
  };
  form(model, further, warn);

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

Constraints admit_equations(Model& model, double time, const Warn& warn) {
  if (model.analysis().equations.origin > Origin::assembled) {
    throw Error("A transient or modal problem cannot use a matrix from a file")
        .to_fix("go back to the problem's own: fem assemble");
  }
  Constraints constraints(model.mesh, model.required_problem(), model.dofs(), time);
  require_room(model, pattern_of_problem(model), [&](const CompressedRowMatrix& pattern) {
    return reduced_demands(model.analysis(), constraints, pattern);
  });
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
