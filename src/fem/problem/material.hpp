#pragma once

#include <map>
#include <string_view>

#include "core/error.hpp"
#include "core/text/keyword.hpp"
#include "fem/problem/coefficient.hpp"

namespace femish {

struct MaterialChange;
struct Problem;

/// A coefficient that equations may list, and so an option of `fem define material;c`.
struct Property {
  enum class Shape {
    scalar,
    vector,   ///< a component for each coordinate
    by_axis,  ///< one value, or one along each of the mesh's material axes
    moduli,   ///< one value, or three
  };

  std::string_view keyword;  ///< with its shortest form, as in `con[ductivity]`
  std::string_view values = "VALUE";
  std::string_view help;  ///< empty if it is not offered
  Shape shape = Shape::scalar;
  bool is_positive = false;
  bool is_one_by_default = false;  ///< and not 0
  bool is_load = false;            ///< it has no part in the matrix
  bool may_be_local = false;       ///< like a load, it is often meant for only some elements
  bool makes_jumps = false;        ///< in the derived results, where it has one itself
  /// Throws unless the values suit the problem. It takes the place of the usual checks of their
  /// count and sign, which it may call.
  void (*check)(const MaterialChange& change) = nullptr;
  /// Whether the problem has any use for it; by default every one has.
  bool (*applies_to)(const Problem& problem) = nullptr;

  std::string name() const { return Keyword(keyword).word; }
};

namespace properties {
/// Of a plane body; the area of a bar. Masses, and loads on faces, are multiplied by it too.
extern const Property thickness;
}  // namespace properties

/// A property's value.
using Components = std::vector<Coefficient>;

bool is_zero(const Components& components);

/// How an elastic material's moduli are to be read. Directions 1, 2, 3 are the material axes.
enum class Symmetry {
  natural,  ///< isotropic with one of each modulus, and orthotropic with three
  /// cm's two laws for plane stress, in the x and y axes, with two Young's moduli and two Poisson
  /// ratios. They differ in sigma_yy, which takes E1 nu2 eps_xx, or E2 nu1 eps_xx.
  transverse_1,
  transverse_2,
  cubic,  ///< from `cubic_moduli`
};

/// The coefficients of one dependent variable's equation.
struct Material {
  std::map<const Property*, Components> given;
  Symmetry symmetry = Symmetry::natural;
  bool has_vectors_along_axes = false;  ///< as in an .ipmate; otherwise they are Cartesian

  /// What was given; failing that 1, if that is its default, or no components.
  const Components& operator[](const Property& property) const;
};

/// New values for one property, as a command gives them.
struct MaterialChange {
  const Mesh& mesh;
  const Problem& problem;
  const Property& property;
  std::vector<Expression> values;
  bool is_partial = false;                    ///< for only some elements
  std::span<const Property* const> together;  ///< all that the command names

  /// Throws unless the values suit the problem. A formula is checked where it is evaluated.
  void check() const;
  void check_count(std::string cause = "") const;
  void check_positive(std::string_view title, bool may_vanish = false) const;
};

/// Changes that have been checked and given room, so that making them cannot fail. Its cost does
/// not grow with the number of earlier changes.
class MaterialEdit {
 public:
  /// An empty list of elements means all. The problem must stay where it is.
  MaterialEdit(Problem& problem, std::span<const MaterialChange> changes,
               std::vector<Index> elements);

  void commit() && noexcept;

 private:
  struct Item {
    Material* material;
    const Property* property;
    Components replacement;  ///< empty if the present components have room
    std::vector<Expression> values;
  };

  std::vector<Index> elements_;
  std::vector<Item> items_;
};

/// Warns of each property that was given to some of the region's elements, but not to all.
void warn_of_left_out_elements(const Mesh& mesh, const Problem& problem, const Warn& warn);

}  // namespace femish
