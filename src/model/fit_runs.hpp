#pragma once

#include "model/fitting.hpp"
#include "model/results/field_transfer.hpp"
#include "physics/fitting/iteration.hpp"

namespace femish {

/// That of the chosen class.
FitState& required_fit(Model& model);

/// Whether the first field variables are a copy of the coordinates.
bool fields_hold_geometry(const Mesh& mesh);

/// Adds the variable, and any before it that are missing, where elements lack it. It is 0, and is
/// interpolated like the first coordinate.
void provide_variable(Mesh& mesh, Variable variable, int region);

/// Solves the fit and commits its result. The geometry stays.
FitReport run_fit(Model& model);

/// The fitted mesh, which is not yet the model's. The points are projected as they last were, or
/// else onto the nearest points of the fit's parts.
struct IteratedMesh {
  Mesh mesh;
  IteratedFit outcome;
};

/// `latest` follows each round, so it holds the last that was finished even if this throws.
void run_iterated_fit(Model& model, const FitIteration& iteration, IteratedMesh& latest);

/// Moves these nodes of a draft to the result of a geometric fit.
void adopt_fit(Mesh& draft, const FitState& state, std::span<const Index> nodes);

/// By point, on the given geometry. After a field or fibre fit is defined it is the first fitted
/// variable less the data, and otherwise the distance.
std::vector<double> data_errors(const Fitting& fitting, const Mesh& geometry);

}  // namespace femish
