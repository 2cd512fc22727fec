#pragma once

#include <memory>
#include <string>
#include <vector>

#include "mesh/editing/rearrange.hpp"
#include "mesh/mesh.hpp"
#include "params/ledger.hpp"

namespace femish {

// Each is defined in a header of its own, so that a command compiles only what it uses.
class Space;
struct Analysis;
struct Discretisation;
struct Fitting;
struct Problem;
struct Timing;
struct VersionMapping;

/// Everything that commands act on. A command works on a draft, asks the ledger, and only then
/// moves the draft in, which cannot fail.
class Model {
 public:
  Model();
  ~Model();

  std::string heading;
  std::string mesh_answers;  ///< the transcript of the last .ipmesh dialogue, for ;w
  Ledger ledger;
  Mesh mesh;
  std::shared_ptr<const VersionMapping> mapping;  ///< from an .ipmap; null if there is none
  std::unique_ptr<Fitting> fitting;
  std::unique_ptr<Timing> timing;

  /// One for each class and region that has a problem. The first has the reserved arrays.
  std::vector<std::unique_ptr<Analysis>> analyses;

  /// The one that the present command has chosen, which all that follows refers to.
  Analysis& analysis() { return *chosen_; }
  const Analysis& analysis() const { return *chosen_; }

  /// The class's default analysis, which may have no problem yet.
  void choose_class(int problem_class);

  /// The chosen class's problem in a region, which counts from 0.
  void choose_region(int region);
  bool has_problem_in(int region) const;

  bool is_imported() const;

  // Each throws an error that names the command which must come first.
  void require_nodes() const;
  void require_elements() const;
  void require_solution() const;
  const Problem& required_problem() const;
  const Space& space() const;
  Discretisation discretisation() const;

  /// A mesh with other elements. Every problem must be defined again.
  void replace_mesh(Mesh draft);

  /// The same elements on nodes that have moved or changed. Conditions follow their nodes.
  void reshape_mesh(Mesh draft, const NewOfOld& new_of_old);

  /// The same geometry with other numbers, fibres, fields or regions. Problems and solutions stay.
  void annotate_mesh(Mesh draft);

  /// A new problem of the chosen class, in its own region, with no solution. It becomes the chosen
  /// one. The class's default is otherwise its lowest region, as in cm.
  void replace_problem(Problem draft, bool becomes_default);

  /// The same problem with other material or conditions.
  void amend_problem(Problem draft, bool changes_equations);

 private:
  Analysis* find(int region) const;

  Analysis* chosen_ = nullptr;
  bool has_lost_problems_ = false;  ///< with an earlier mesh, and has none on this one
};

}  // namespace femish
