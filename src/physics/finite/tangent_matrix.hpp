#pragma once

#include "physics/finite/element_equations.hpp"
#include "physics/finite/unknowns.hpp"
#include "sparse/compressed_row.hpp"

namespace femish::finite {

/// The tangent over the unknowns: CMISS's GKK. The place of every entry of every element is found
/// once. Elements are known by their place among the layout's.
class TangentMatrix {
 public:
  TangentMatrix(const Layout& layout, const Unknowns& unknowns);

  const CompressedRowMatrix& matrix() const { return matrix_; }

  /// The unknowns before it are coordinates.
  Index first_pressure() const { return first_pressure_; }

  /// Whether any of the element's coordinates can move.
  bool involves(Index place) const { return is_movable_[place]; }

  void clear();

  /// Elements that share no unknown may be added at the same time.
  void add(Index place, const ElementEquations& equations);

  /// An unknown that nothing depends on, such as the pressure in an element that cannot move, gets
  /// the equation "no change". Returns those unknowns.
  std::vector<Index> hold_undetermined();

  /// Lets the material give a little, in the tangent alone. A pattern of pressure that does no work
  /// then stays as it is, and the solution is otherwise the same.
  void relax_constraint();

 private:
  struct Entry {
    Index local;
    Index unknown;
    double factor;
  };

  double& diagonal(Index row);

  CompressedRowMatrix matrix_;
  Index first_pressure_ = 0;
  Lists<Entry> entries_;
  std::vector<bool> is_movable_;
  std::vector<Offset> position_starts_;
  Array<Index> positions_;  ///< within its row, of each pair of an element's entries
};

}  // namespace femish::finite
