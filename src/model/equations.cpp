#include "model/equations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "mesh/inversion.hpp"
#include "model/analysis.hpp"
#include "model/demands.hpp"
#include "physics/poisson.hpp"

namespace femish {
namespace {

using Origin = Equations::Origin;

bool is_finite(std::span<const double> values) {
  return std::all_of(values.begin(), values.end(),
                     [](double value) { return std::isfinite(value); });
}

CompressedRowMatrix pattern_of_problem(const Model& model) {
  const Dofs& dofs = model.dofs();
  return sparsity_pattern(model.mesh, dofs.of_elements(), dofs.size(),
                          model.analysis().problem->coupling());
}

LinearSystem assemble_problem(const Model& model, CompressedRowMatrix pattern) {
  const Mesh& mesh = model.mesh;
  const Problem& problem = *model.analysis().problem;
  std::vector<Index> inverted = inverted_elements(mesh);
  std::erase_if(inverted,
                [&](Index element) { return mesh.elements.region_of(element) != problem.region; });
  if (!inverted.empty()) {
    throw Error(describe_inverted(mesh, inverted))
        .to_fix("check the positions of the nodes, and their order: xi1 runs fastest");
  }
  const Dofs& dofs = model.dofs();
  const auto make_kernel = problem.five_point ? five_point_kernel : poisson_kernel;
  LinearSystem system = assemble(dofs, std::move(pattern), make_kernel(mesh, problem.material));
  for (const Flux& flux : problem.fluxes) add_flux(mesh, dofs, flux, system.load);
  if (!is_finite(system.matrix.values) || !is_finite(system.load)) {
    throw Error("The assembled equations are not finite")
        .to_fix("choose units that bring the coefficients and coordinates nearer to 1");
  }
  return system;
}

void keep(Model& model, LinearSystem system, Origin origin) {
  model.analysis().equations.stiffness.store(std::move(system.matrix),
                                             model.analysis().settings.storage);
  model.analysis().equations.load = ReservedArray<double>(std::move(system.load));
  model.analysis().equations.origin = origin;
}

void require_held(const Model& model, const Constraints& constraints,
                  const CompressedRowMatrix& pattern) {
  const std::vector<Index> piece = constraints.loose_piece(pattern);
  if (piece.empty()) return;
  const Dofs& dofs = model.dofs();
  const Index node = model.mesh.nodes.numbers[dofs.node_of(piece.front())];
  const auto node_count =
      std::count_if(piece.begin(), piece.end(), [&](Index dof) { return dofs.is_value(dof); });
  const bool nothing_fixed = constraints.unknown_count() == pattern.row_count;
  throw Error(nothing_fixed
                  ? "Nothing is fixed, so the problem is singular"
                  : "A loose piece of the mesh has nothing fixed, so the problem is singular")
      .because(nothing_fixed ? "Any constant could be added to the solution."
                             : fmt::format("The piece has {} nodes, among them node {}, and is not "
                                           "connected to any fixed node.",
                                           node_count, node))
      .to_fix(fmt::format("fem define initial;c fix 0 nodes {}",
                          nothing_fixed ? "boundary" : std::to_string(node)));
}

// What a command needs besides GK, given GK's pattern, so that the ledger is asked once for all.
using FurtherDemands = std::function<Demands(const CompressedRowMatrix&)>;

Demands nothing_further(const CompressedRowMatrix& /*pattern*/) { return {}; }

void require_room(Model& model, const CompressedRowMatrix& pattern, const FurtherDemands& further) {
  model.ledger.require(
      model.analysis().equations.stiffness.demands(pattern, model.analysis().settings.storage) +
      further(pattern));
}

void assemble_afresh(Model& model, const FurtherDemands& further) {
  in_stage("ASSEMBLE1", [&] {
    CompressedRowMatrix pattern = pattern_of_problem(model);
    require_room(model, pattern, further);
    LinearSystem system = assemble_problem(model, std::move(pattern));
    model.analysis().discard_equations();
    keep(model, std::move(system), Origin::assembled);
  });
}

void form(Model& model, const FurtherDemands& further) {
  if (model.analysis().equations.origin == Origin::none) return assemble_afresh(model, further);
  StoredMatrix& stiffness = model.analysis().equations.stiffness;
  const auto matrix = stiffness.compressed_rows();
  require_room(model, *matrix, further);
  if (stiffness.storage() != model.analysis().settings.storage)
    stiffness.store(*matrix, model.analysis().settings.storage);
}

void adopt_load(Model& model, Array<double> load) {
  if (!model.analysis().problem && !model.is_imported()) {
    throw Error("There is no matrix for this load")
        .to_fix("first import the matrix, or define an equation");
  }
  form_equations(model);
  if (size_of(load) != model.analysis().equations.order()) {
    throw Error(fmt::format("The vector has {} rows, but GK has {}", load.size(),
                            model.analysis().equations.order()))
        .to_fix("import the matrix first, then a load of the same order");
  }
  model.analysis().equations.load = ReservedArray<double>(std::move(load));
  if (!model.is_imported()) model.analysis().equations.origin = Origin::replaced;
}

}  // namespace

void form_equations(Model& model) { form(model, nothing_further); }

void reassemble_equations(Model& model) { assemble_afresh(model, nothing_further); }

Constraints form_reduced_equations(Model& model, bool must_be_held, const Warn& warn) {
  Equations& equations = model.analysis().equations;
  Constraints constraints =
      model.is_imported()
          ? Constraints(equations.order())
          : Constraints(model.mesh, model.dofs(), model.required_problem().fixed_values);
  form(model, [&](const CompressedRowMatrix& pattern) {
    // A matrix from a file need not be singular for having nothing fixed.
    if (must_be_held && equations.origin <= Origin::assembled) {
      require_held(model, constraints, pattern);
    }
    return Demands{{parameter::unknowns, constraints.unknown_count()}} +
           equations.reduced_stiffness.demands(constraints.reduced(pattern),
                                               model.analysis().settings.storage);
  });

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

void adopt_equations(Model& model, std::optional<CompressedRowMatrix> matrix,
                     std::optional<Array<double>> load) {
  if (!matrix) return adopt_load(model, std::move(load.value()));
  const Index order = matrix->row_count;
  if (order == 0 || matrix->column_count != order || (load && size_of(*load) != order)) {
    throw Error(fmt::format("GK cannot be a matrix of {} rows and {} columns{}", order,
                            matrix->column_count,
                            load ? fmt::format(" with a load of {} rows", load->size()) : ""))
        .to_fix("use a square matrix, and a load of its order");
  }
  model.ledger.require(dof_demands(order) + model.analysis().equations.stiffness.demands(
                                                *matrix, model.analysis().settings.storage));

  const bool replaces = model.analysis().problem && model.dofs().size() == order;
  if (replaces && !load) {
    load = model.analysis().equations.origin == Origin::replaced
               ? Array<double>(model.analysis().equations.load)
               : assemble_problem(model, pattern_of_problem(model)).load;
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
