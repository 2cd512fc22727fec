#pragma once

#include <functional>
#include <span>

#include "basis/shape_integrals.hpp"
#include "core/progress.hpp"
#include "mesh/element_batch.hpp"
#include "physics/assembly.hpp"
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

  /// Sets the entries between the two components, taken the other way, by symmetry.
  void mirror(int row_component, int column_component);
};

/// Sets every entry of the equations; or returns false if the batch needs the general kernel, as
/// one with a faulty coefficient does for its error. Each thread works with its own copy.
using BatchKernel = std::function<bool(ElementBatch& batch, BatchEquations& equations)>;

/// One component of a property at each of the batch's points; 0 if it has not been given.
void evaluate(const Material::Property& property, int component, ElementBatch& batch, double time,
              std::vector<Pack>& values);

/// Whether every lane of every pack is above 0.
bool are_positive(std::span<const Pack> values);

/// K u = f
struct BlockSystem {
  BlockMatrix matrix;
  Array<double> load;
};

/// Adds every element's equations, in place, to a matrix that has the pattern for them. The
/// solution must have the geometry's basis. `batched` may be empty. Returns whether every Jacobian
/// was positive, which spares a search for inverted elements.
///
/// Each thread owns a range of rows, and integrates every element that touches them. So no two
/// threads write one entry, and every sum runs in element order whatever the number of threads.
bool assemble(const Mesh& mesh, const Dofs& dofs, const BatchKernel& batched,
              const ElementKernel& general, BlockSystem& system, const Progress& progress = {});

}  // namespace femish
