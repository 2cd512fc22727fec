#pragma once

#include "commands/chosen_problems.hpp"
#include "mesh/geometry/locate.hpp"
#include "model/results/integrals.hpp"

namespace femish::commands {

// The steps of the `fem evaluate` commands. femish-mpi takes the same ones on each part of a mesh,
// and combines the results before it shows them.

struct Result {
  std::string name;
  double value;
};
using Results = std::vector<Result>;

/// Lists them, and gives each to the Perl variable of its name. The first also goes to the variable
/// that the command names.
void show_results(Session& session, const Arguments& arguments, const Results& results);

Point wanted_point(const Mesh& mesh, const Arguments& arguments, std::string_view option = "at");
Error outside_mesh(const Arguments& arguments);

/// The quantity that the command names, or all of them.
Results results_at(const Model& model, const Arguments& arguments, const ElementPoint& place,
                   const Warn& warn);

/// The command's VALUE over the elements, or over the faces.
double integral_over(const Model& model, const Arguments& arguments,
                     std::span<const Index> elements);
double integral_over(const Model& model, const Arguments& arguments,
                     std::span<const ElementSide> faces);

/// Against the exact solution that the command gives.
ErrorNorms error_over(const Model& model, const Arguments& arguments,
                      std::span<const Index> elements);
Results error_results(const ErrorNorms& norms);

/// The sum of each component's reactions, and any moment that the command asks for. In a linear
/// problem the loads follow, unless it names the nodes.
Results reactions_at(const Model& model, const Arguments& arguments, std::span<const Index> nodes);

}  // namespace femish::commands
