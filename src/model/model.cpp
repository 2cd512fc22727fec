#include "model/model.hpp"

#include "core/error.hpp"
#include "model/demands.hpp"

namespace femish {

Method SolveSettings::method_in_force() const {
  if (method != Method::automatic) return method;
  return storage == Storage::stripes ? Method::conjugate_gradients : Method::direct;
}

void Model::require_nodes() const {
  if (mesh.nodes.size() > 0) return;
  throw Error("Define nodes first").to_fix("fem define mesh;c ..., or fem define nodes;r;NAME");
}

void Model::require_elements() const {
  if (mesh.elements.size() > 0) return;
  throw Error("Define a mesh first")
      .to_fix("fem define mesh;c rectangle size 1,1 cells 10,10, or fem define elements;r;NAME");
}

void Model::require_solution() const {
  if (solution.values.empty()) throw Error("There is no solution yet").to_fix("first: fem solve");
}

const Problem& Model::required_problem() const {
  require_elements();
  if (!problem) throw Error("Define an equation first").to_fix("fem define equation;c poisson");
  return *problem;
}

void Model::replace_mesh(Mesh draft) {
  ledger.require(demands_of(draft));
  mesh = std::move(draft);
  problem.reset();
  settings.substructure.clear();
  solution = {};
  discard_equations();
}

void Model::reshape_mesh(Mesh draft, const NewOfOld& new_of_old) {
  ledger.require(demands_of(draft));
  mesh = std::move(draft);
  solution = {};
  discard_equations();
  follow(settings.substructure, new_of_old);
  if (!problem) return;
  for (FixedValue& condition : problem->fixed_values) follow(condition.nodes, new_of_old);
}

void Model::annotate_mesh(Mesh draft) {
  ledger.require(demands_of(draft));
  mesh = std::move(draft);
}

void Model::replace_problem(Problem draft) {
  ledger.require(dof_demands(Dofs(mesh, draft.region).size()));
  problem = std::move(draft);
  solution = {};
  discard_equations();
}

void Model::amend_problem(Problem draft, bool changes_equations) {
  problem = std::move(draft);
  solution.is_stale = true;
  if (changes_equations || is_imported()) discard_equations();
}

void Model::discard_equations() {
  if (is_imported()) {
    solution = {};
    settings.substructure.clear();
  }
  equations.origin = Equations::Origin::none;
  equations.stiffness.clear();
  equations.reduced_stiffness.clear();
  equations.load.clear();
  equations.reduced_load.clear();
  equations.rows_in_file.clear();
}

}  // namespace femish
