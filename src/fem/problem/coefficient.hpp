#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "core/text/expression.hpp"
#include "mesh/editing/rearrange.hpp"
#include "mesh/geometry/element_map.hpp"

namespace femish {

/// A material parameter: one definition everywhere, except in elements that were given another.
/// The further variables of a formula are the mesh's field variables, as they are when it is
/// evaluated. Copies are cheap, and each thread needs its own.
class Coefficient {
 public:
  // The ways in which an .ipmate gives one. Each table covers the whole mesh.
  struct ByElement {
    std::vector<double> values;
  };
  struct ByNode {
    Index basis;  ///< whose value functions interpolate
    std::vector<double> values;
  };
  struct ByGaussPoint {
    Lists<double> values;  ///< by element, in the order of its own rule; 0 where there are none
  };
  using Table = std::variant<ByElement, ByNode, ByGaussPoint>;

  explicit Coefficient(double constant = 0) : pieces_{Expression(constant)} {}
  explicit Coefficient(Expression everywhere) : pieces_{std::move(everywhere)} {}
  explicit Coefficient(Table table);

  /// A default, which stands only until elements are given their own.
  static Coefficient unset(double constant);

  /// Gives some elements a definition of their own. `make_room` must come first, and then it
  /// cannot fail, and takes a time in step with the number of those elements.
  void set(Expression value, std::span<const Index> elements) noexcept;
  void make_room(Index element_count);

  bool has_pieces() const { return piece_of_ != nullptr; }
  bool is_set_in(Index element) const { return !is_unset_ || piece_in(element) > 0; }

  /// Each formula that holds in any of these elements, with those in which it does.
  std::vector<std::pair<const Expression*, std::vector<Index>>> formulas_in(
      std::span<const Index> elements) const;

  /// At a point of the element that the map has moved to, whose position is `x`. Values by Gauss
  /// point are those of the nearest one.
  double operator()(ElementMap& map, int point, const Point& x, double time = 0) const {
    const Expression* formula = formula_in(map.element());
    return formula != nullptr ? (*formula)(x, time) : from_mesh(map, point, x, time);
  }

  /// Its value, if it has just one: in the whole mesh, or in an element.
  std::optional<double> constant() const;
  std::optional<double> constant_in(Index element) const;

  /// Null where it takes more than the position and time: a table, or a field variable.
  const Expression* formula_in(Index element) const {
    const Index piece = piece_in(element);
    const bool is_plain = (piece > 0 || !table_) && pieces_[piece].further_in_use().empty();
    return is_plain ? &pieces_[piece] : nullptr;
  }
  bool is_zero() const { return constant() == 0.0; }
  bool varies_in_time() const;
  bool uses_fields() const;

  /// Whether both are the same constant, or the same table.
  bool has_the_numbers_of(const Coefficient& other) const;

  /// The table, if that is all there is to it.
  const Table* table() const { return piece_of_ ? nullptr : table_.get(); }

  /// "2; or x*y in 5 elements"
  std::string description() const;

  /// The same, times a number.
  Coefficient scaled(double factor) const;

  void follow_nodes(const NewOfOld& new_of_old, Index node_count);

 private:
  Index piece_in(Index element) const { return piece_of_ ? (*piece_of_)[element] : 0; }
  double from_mesh(ElementMap& map, int point, const Point& x, double time) const;

  std::vector<Expression> pieces_;
  std::shared_ptr<const Table> table_;            ///< in place of the first piece
  std::shared_ptr<std::vector<Index>> piece_of_;  ///< copied before it is changed, if it is shared
  bool is_unset_ = false;
};

}  // namespace femish
