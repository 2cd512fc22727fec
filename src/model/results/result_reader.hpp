#pragma once

#include "formats/mesh_listing.hpp"
#include "mesh/sampled_field.hpp"
#include "model/results/field_transfer.hpp"
#include "model/results/result_mesh.hpp"

namespace femish {

struct ValueRange {
  std::string name;
  double least;
  double greatest;
};

/// Sums over some nodes, by component.
struct Reactions {
  std::vector<double> sums;
  Point moment{};
  std::vector<double> loads;  ///< empty if they are not wanted, or not known
};

struct ReactionRequest {
  std::span<const Index> nodes;
  std::optional<Point> centre;  ///< of the moment, if that is wanted
  bool wants_loads = false;
};

/// How the chosen analysis's state is read, so that listings, exports and pictures need not ask
/// what made it. Each throws if there is no solution.
struct ResultReader {
  /// The solution comes first. Nothing is computed until it is sampled, and naming the one element
  /// where it will be, as the `focus`, saves work.
  std::vector<SampledField> (*fields)(const Model& model, Index focus);
  /// `title` is Solution, Displacement, Flux or Reaction.
  NodeColumn (*column)(const Model& model, std::string_view title);
  /// Of each component's nodal values, leaving out derivatives.
  std::vector<ValueRange> (*ranges)(const Model& model);
  Reactions (*reactions)(const Model& model, const ReactionRequest& request);
  ResultMesh (*mesh)(const Model& model, const ResultChoice& choice);

  /// The mesh with the solution as its only field variables. As in cm, that of finite elasticity is
  /// the deformed coordinates.
  Mesh (*as_fields)(const Model& model);
  Mesh (*displaced_mesh)(const Model& model);
  /// Copies field variables into the solution, and commits it. One that does not exist yet starts
  /// at rest.
  void (*substitute)(Model& model, const Mesh& source, const Substitution& substitution,
                     std::span<const Index> nodes);
};

/// For a solution that is one continuous field, and for a finite deformation.
extern const ResultReader field_reader;
extern const ResultReader deformation_reader;

const ResultReader& results_of(const Model& model);

}  // namespace femish
