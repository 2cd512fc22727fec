#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/lists.hpp"
#include "mesh/variable.hpp"

namespace femish {

/// How one element interpolates one variable.
struct Interpolation {
  Index basis = no_index;          ///< none if the variable is constant or undefined there
  std::vector<Index> versions;     ///< by local node, from 0; empty if all are the first
  std::optional<double> constant;  ///< of a field that is given by element
};

/// One element on its own, to read or edit. As in CMISS, node lists and scale factors belong to a
/// basis, and are shared by the variables that use it. Either may be empty or missing: the nodes
/// are then those of the first coordinate's basis, and the factors are 1.
struct ElementRecord : PerVariable<Interpolation> {
  Index number = 0;
  int region = 0;
  std::vector<std::vector<Index>> nodes;           ///< by basis
  std::vector<std::vector<double>> scale_factors;  ///< by basis: one for each of its parameters
};

/// The same over all elements. Each table stops after the last element that needs it.
struct ElementVariable {
  std::vector<Index>
      bases;  ///< where not given: a coordinate's is the first's, and others have none
  IndexLists versions;
  std::map<Index, double> constants;
};

/// Stored by ascending number.
struct Elements : PerVariable<ElementVariable> {
  ReservedArray<Index> numbers;
  ReservedArray<Index> bases;  ///< of the first coordinate, which gives an element its shape
  IndexLists nodes;            ///< for that basis

  /// By element and basis, the node lists that differ from `nodes`.
  std::map<std::pair<Index, Index>, std::vector<Index>> other_nodes;
  std::vector<Lists<double>> scale_factors;  ///< by basis, then by element
  std::vector<int> regions;                  ///< those past its end lie in the first region

  Index size() const { return size_of(numbers); }
  int region_of(Index element) const { return element < size_of(regions) ? regions[element] : 0; }

  /// no_index if the element does not interpolate the variable.
  Index basis_for(Variable variable, Index element) const;

  std::span<const Index> nodes_for(Index basis, Index element) const;

  /// Empty if they are all 1.
  std::span<const double> scale_factors_for(Index basis, Index element) const {
    return basis < size_of(scale_factors) ? scale_factors[basis][element]
                                          : std::span<const double>();
  }

  ElementRecord record(Index element) const;

  /// Coordinates that the record gives no basis take the first one's.
  void push_back(const ElementRecord& record);
};

}  // namespace femish
