#pragma once

#include <map>

#include "mesh/geometry/material_axes.hpp"
#include "physics/finite_elasticity/integrand.hpp"
#include "physics/finite_elasticity/layout.hpp"
#include "physics/finite_elasticity/material.hpp"

namespace femish::finite {

/// The undeformed body at one point.
struct ReferencePoint {
  Xi xi;
  PointFields fields;
  FibreAngles angles;
  Axes axes;      ///< to which the law refers
  Tensor to_xi;   ///< dxi/dX, with X along those axes
  double weight;  ///< in its rule, and negative where the element is left-handed
  double volume;  ///< which the point stands for
  double density;
  double tension;  ///< at full activation

  /// J, given the deformed Cartesian fields.
  double volume_ratio(const PointFields& deformed) const {
    return determinant(position_gradient(deformed)) * determinant(to_xi);
  }
};

/// Everything about a problem but its loads and its state. It only refers to them.
struct Body {
  const Mesh& mesh;
  const Formulation& formulation;
  const Layout& layout;
  const Material& material;
  const Activation* activation;  ///< null if there is none

  const CoordinateSystem& system() const { return mesh.regions[formulation.region]; }
  Point position(const ReferencePoint& point) const {
    return system().to_cartesian({point.fields[0], point.fields[4], point.fields[8]});
  }
};

/// Some points of one element, with all that no deformation changes.
struct Patch {
  Index element = no_index;
  std::vector<ReferencePoint> points;

  /// Where each variable's parameters start among the element's, and where the last one's end.
  std::array<Index, 5> starts{};

  std::array<const ShapeTable*, 3> coordinate_shapes{};
  std::vector<double> pressure_shapes;  ///< point by point
  std::vector<double> constants;        ///< point by point

  Index width(int variable) const { return starts[variable + 1] - starts[variable]; }

  /// The functions by which an entry of PointFields depends on its variable's parameters.
  const double* shapes(int point, int entry) const;

  /// `changes` are the element's parameters, less those of the undeformed body.
  PointFields fields(int point, std::span<const double> changes) const;

  Constants constants_at(int point) const {
    const std::size_t count = constants.size() / points.size();
    return {constants.data() + point * count, count};
  }
};

/// Unit vectors along the coordinate lines.
Axes coordinate_axes(const CoordinateSystem& system, const PointFields& fields);

/// Makes patches, which refer to its tables or to those of the map. It serves one thread.
class PatchMaker {
 public:
  explicit PatchMaker(const Body& body);

  /// At the points of the element that the map has moved to.
  Patch at(ElementMap& map);

  /// At the element's Gauss points. In a problem from CMISS files, fibre angles and pressure
  /// functions are paired with them by number, as cm does: each takes its value at the point of its
  /// own basis's rule that has the same number, and is 0 if there is none.
  Patch at_gauss_points(Index element);

  /// At the Gauss points of one side.
  Patch on(ElementSide side);

  /// Whether the pairing has put any value in the wrong place so far.
  bool has_mismatched_rules() const { return has_mismatched_rules_; }

 private:
  ElementMap& map_for(Index element, int side);
  Patch make(ElementMap& map, const Basis* rule);
  bool mismatches(const Basis& basis, const Basis* rule);
  std::vector<FibreAngles> angles_at(ElementMap& map, const Basis* rule);
  void add_pressure_shapes(Patch& patch, const Basis* rule);
  void add_material(Patch& patch, ElementMap& map);

  Body body_;
  ElementValues values_;
  std::map<std::pair<Index, int>, ElementMap> maps_;  ///< by the rule's basis, and side
  std::map<Index, ShapeTable> own_rule_shapes_;
  bool has_mismatched_rules_ = false;
};

}  // namespace femish::finite
