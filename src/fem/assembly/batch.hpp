#pragma once

#include "basis/shape_integrals.hpp"
#include "fem/problem/material.hpp"
#include "mesh/geometry/element_batch.hpp"

namespace femish {

/// The matrices and loads of a batch of elements, laid out as LocalEquations are. Entries that a
/// kernel never sets are 0.
struct BatchEquations {
  int component_count;
  bool wants_matrix;
  ShapeIntegrals integrals;
  std::vector<Pack> matrix;  ///< by rows
  std::vector<Pack> load;

  BatchEquations(const Basis& basis, int components, bool with_matrix);

  Offset order() const { return std::ssize(load); }

  ShapeIntegrals::Target matrix_of(int row_component, int column_component) {
    return {&matrix[row_component * order() + column_component], component_count * order(),
            component_count};
  }
  ShapeIntegrals::Target load_of(int component) { return {&load[component], component_count}; }

  /// Sets the entries between the two components, taken the other way, by symmetry.
  void mirror(int row_component, int column_component);
};

/// One component of a property at each of the batch's points; 0 if it has not been given.
void evaluate(const Components& property, int component, ElementBatch& batch, double time,
              std::vector<Pack>& values);

/// values *= the measure of each point
void multiply_by_measures(std::span<const BatchPoint> points, std::span<Pack> values);

/// Whether every lane of every pack is above 0.
bool are_positive(std::span<const Pack> values);

}  // namespace femish
