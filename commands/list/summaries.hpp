#pragma once

#include "model/results/result_reader.hpp"

namespace femish::commands {

// What `fem list mesh` and `fem list solution` show. femish-mpi adds up its parts' figures.

struct MeshSummary {
  Offset nodes;
  Offset elements;
  Offset lines;
  Offset faces;
  double size;
};

/// The length, area or volume of those among the elements that have the mesh's dimension.
double size_of_elements(const Mesh& mesh, std::span<const Index> elements);

std::string mesh_listing(const Mesh& mesh, const MeshSummary& summary);

std::string solution_listing(const Model& model, Offset dof_count,
                             const std::vector<ValueRange>& ranges);

}  // namespace femish::commands
