#pragma once

#include <memory>
#include <optional>

#include "core/error.hpp"
#include "model/model.hpp"
#include "physics/finite_elasticity/convergence.hpp"

namespace femish {

/// A finite elasticity problem and its state. Like the rest of the model it is changed by making a
/// draft and committing it.
struct FiniteElasticity {
  finite::Formulation formulation;
  std::shared_ptr<const finite::Layout> layout;
  std::optional<finite::Material> material;
  std::optional<finite::Activation> activation;

  /// From an .ipinit. Those that commands give are among the Problem's.
  std::optional<finite::Conditions> conditions;

  finite::Criterion criterion = finite::Criterion::balance;
  finite::State state;            ///< with no values until an .ipinit or a solve gives it some
  bool has_been_checked = false;  ///< for the warnings that are given only once
  Demands matrix_demands;         ///< of the last solve

  /// Throws if there is no material yet.
  finite::Body body(const Mesh& mesh) const;

  /// Whether a formula for a constant, or for the tension, names a field variable.
  bool uses_fields() const;

  /// With the state at its start, if it has none.
  finite::State present_state(const Mesh& mesh) const;

  /// All of them, from files and from commands.
  finite::Conditions all_conditions(const Mesh& mesh, const Problem& problem) const;

  /// The same problem on nodes that have moved, or changed their order. If they have moved, a
  /// problem from an .ipequa keeps its deformed coordinates, as in cm, and any other starts afresh.
  FiniteElasticity reshaped(const Mesh& before, const Mesh& after,
                            const NewOfOld& new_of_old) const;
};

/// The chosen analysis's, or null if that is of another kind.
const FiniteElasticity* finite_problem(const Model& model);

/// The same, but throws an Error that says what `purpose` needs.
const FiniteElasticity& required_finite_problem(const Model& model, std::string_view purpose);

/// Numbers the dofs of a new problem, and asks the ledger for them.
FiniteElasticity new_finite_problem(Model& model, finite::Formulation formulation);

/// Makes it the chosen analysis's.
void commit(Model& model, FiniteElasticity draft);

/// The same, after a change that the solution does not yet reflect.
void amend(Model& model, FiniteElasticity draft);

/// The mesh with the chosen problem's nodes where its solution puts them.
Mesh deformed_mesh(const Model& model);

}  // namespace femish
