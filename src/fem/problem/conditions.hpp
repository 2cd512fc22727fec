#pragma once

#include <vector>

#include "core/text/expression.hpp"
#include "fem/problem/face_law.hpp"
#include "mesh/editing/rearrange.hpp"

namespace femish {

/// One component of the solution, or of a force, at some nodes.
struct NodeCondition {
  Expression value;
  std::vector<Index> nodes;
  int component = 0;
};

struct FaceCondition {
  const FaceLaw* law;
  std::vector<Expression> values;  ///< its own, one for each component; then any ambient one
  std::vector<ElementSide> faces;

  /// Whether its coefficient is plainly 0.
  bool does_nothing() const {
    return law->takes_ambient && values[0].is_constant() && values[0]({}) == 0;
  }
};

/// A number that an .ipinit gives to one value or derivative at a node.
struct NodalEntry {
  Index node;
  int component = 0;
  int version = 0;
  int slot = 0;
  double value = 0;
};

/// Where two fixed or starting values meet, the later one holds; formulas come after entries.
/// Loads add up.
struct Conditions {
  std::vector<NodeCondition> fixed;
  std::vector<NodeCondition> forces;
  std::vector<NodeCondition> start;
  std::vector<FaceCondition> on_faces;

  std::vector<NodalEntry> fixed_entries;
  std::vector<NodalEntry> load_entries;
  std::vector<NodalEntry> feedback_entries;  ///< a nodal flux of value * u
  std::vector<NodalEntry> start_entries;

  /// Whether any enters the matrix or the load.
  bool has_loads() const {
    return !forces.empty() || !on_faces.empty() || !load_entries.empty() ||
           !feedback_entries.empty();
  }

  /// Takes the other's as later ones. It cannot fail after `reserve_for` them.
  void append(Conditions later);
  void reserve_for(const Conditions& later);
  void follow_nodes(const NewOfOld& new_of_old);
};

}  // namespace femish
