#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mesh/mesh.hpp"
#include "mesh/rearrange.hpp"
#include "model/stored_matrix.hpp"
#include "params/ledger.hpp"
#include "physics/dofs.hpp"
#include "physics/problem.hpp"
#include "solvers/profile/profile_settings.hpp"

namespace femish {

enum class Method { automatic, direct, profile, conjugate_gradients };

struct SolveSettings {
  Method method = Method::automatic;
  Storage storage = Storage::compressed_row;
  std::optional<double> tolerance;
  ProfileSettings profile;
  std::vector<Index> substructure;  ///< the nodes, or imported rows, to condense onto

  /// What `automatic` comes to.
  Method method_in_force() const;
  double tolerance_in_force() const { return tolerance.value_or(1e-8); }
};

/// GK u = GR over every dof, and GKK u = GRR over the unknowns.
struct Equations {
  enum class Origin {
    none,       ///< missing or stale
    assembled,  ///< from the problem
    replaced,   ///< from a file, in place of the problem's own
    imported,   ///< from a file, with no mesh behind it
  };

  Origin origin = Origin::none;
  StoredMatrix stiffness{parameter::stiffness};
  ReservedArray<double> load;  ///< empty if an imported matrix came without one
  StoredMatrix reduced_stiffness{parameter::reduced_stiffness};
  ReservedArray<double> reduced_load;
  std::vector<Index> rows_in_file;  ///< where each imported row stood before any renumbering

  Index order() const { return stiffness.arrays().row_count; }
};

struct Solution {
  ReservedArray<double> values;  ///< by dof; empty until a solve
  std::string_view solver;
  double least = 0;  ///< of the nodal values, leaving out derivatives
  double greatest = 0;
  Index unknown_count = 0;
  bool is_stale = false;  ///< the material or conditions have changed since
  int iterations = 0;
  double residual = 0;
};

/// Everything that commands act on. A command works on a draft, asks the ledger, and only then
/// moves the draft in, which cannot fail.
struct Model {
  std::string heading;
  std::string mesh_answers;  ///< the transcript of the last .ipmesh dialogue, for ;w
  Ledger ledger;
  Mesh mesh;
  std::optional<Problem> problem;
  SolveSettings settings;
  Equations equations;
  Solution solution;

  bool is_imported() const { return equations.origin == Equations::Origin::imported; }

  // Each throws an error that names the command which must come first.
  void require_nodes() const;
  void require_elements() const;
  void require_solution() const;
  const Problem& required_problem() const;

  /// Those of the problem, which must exist.
  Dofs dofs() const { return {mesh, required_problem().region}; }

  /// A mesh with other elements. The problem must be defined again.
  void replace_mesh(Mesh draft);

  /// The same elements on nodes that have moved or changed. Conditions follow their nodes.
  void reshape_mesh(Mesh draft, const NewOfOld& new_of_old);

  /// The same geometry with other numbers, fibres, fields or regions. The problem and its solution
  /// stay.
  void annotate_mesh(Mesh draft);

  /// A new problem on the mesh, with no solution.
  void replace_problem(Problem draft);

  /// The same problem with other material or conditions.
  void amend_problem(Problem draft, bool changes_equations);

  /// Sets an imported matrix aside too, and its solution.
  void discard_equations();
};

}  // namespace femish
