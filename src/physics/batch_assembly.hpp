#pragma once

#include <functional>
#include <span>

#include "basis/shape_integrals.hpp"
#include "core/progress.hpp"
#include "mesh/element_batch.hpp"
#include "physics/coefficient.hpp"
#include "physics/dofs.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// The matrices and loads of a batch of elements. Their rows go by shape function, then by
/// component.
struct BatchEquations {
  int component_count;
  ShapeIntegrals integrals;
  std::vector<Pack> matrix;  ///< by rows
  std::vector<Pack> load;

  BatchEquations(const Basis& basis, int components);

  Offset order() const { return std::ssize(load); }
  ShapeIntegrals::Target matrix_of(int row_component, int column_component) {
    return {&matrix[row_component * order() + column_component], component_count * order(),
            component_count};
  }
  ShapeIntegrals::Target load_of(int component) { return {&load[component], component_count}; }
};

/// Sets every entry of the equations. Each thread works with its own copy.
using BatchKernel = std::function<void(ElementBatch& batch, BatchEquations& equations)>;

/// A coefficient's value at each of the batch's points.
void evaluate(const Coefficient& coefficient, ElementBatch& batch, std::vector<Pack>& values,
              double time = 0);

/// Adds every element's equations, in place, to a matrix that has the pattern for them.
///
/// Each thread owns a range of rows, and integrates every element that touches them. So no two
/// threads write one entry, and every sum runs in element order whatever the number of threads.
void assemble(const Mesh& mesh, const Dofs& dofs, const BatchKernel& kernel, BlockMatrix& matrix,
              std::span<double> load, const Progress& progress = {});

}  // namespace femish
