#pragma once

#include <map>
#include <numeric>
#include <vector>

#include "fem/problem/problem.hpp"
#include "mesh/geometry/material_axes.hpp"

namespace femish {

/// All that a weak form needs at one point of an element. Give each thread its own.
class FormPoint {
 public:
  FormPoint(double time, bool has_element_axes)
      : time_(time), has_element_axes_(has_element_axes) {}

  /// Starts on the element that the map has moved to, where the solution has this basis.
  void enter(ElementMap& map, Index basis);
  void move_to(int point);

  const Mesh& mesh() const { return map_->mesh(); }
  Index element() const { return map_->element(); }
  int point_count() const { return map_->point_count(); }
  const MappedPoint& mapped() const { return mapped_; }
  const Point& position() const { return mapped_.position; }
  double time() const { return time_; }

  /// N_i and grad N_i.
  std::span<const double> shapes() const { return shapes_->values(point_); }
  std::span<const Point> gradients() const { return gradients_; }

  /// A scalar u, from the element's parameters.
  double interpolated(std::span<const double> parameters) const {
    return std::inner_product(parameters.begin(), parameters.end(), shapes().begin(), 0.0);
  }

  const Axes& axes();
  FibreAngles fibre_angles() const { return femish::fibre_angles(*map_)[point_]; }

  /// One component of a property; 0 if it has not been given.
  double operator()(const Components& property, int component = 0) const {
    if (component >= size_of(property)) return 0;
    return property[component](*map_, point_, mapped_.position, time_);
  }

  /// The same, for one that must be above 0.
  double positive(const Material& material, const Property& property, int component = 0) const;

 private:
  double time_;
  bool has_element_axes_;
  ElementMap* map_ = nullptr;
  const ShapeTable* shapes_ = nullptr;
  int point_ = 0;
  MappedPoint mapped_{};
  std::vector<Point> gradients_;
  std::vector<Axes> axes_;  ///< by point, once they are asked for
};

/// Visits an element, or one of its sides, at the Gauss points of the solution's basis.
class Integration {
 public:
  static constexpr int whole_element = -1;

  /// `rule` takes the place of a whole element's.
  Integration(const Mesh& mesh, const Problem& problem, double time,
              Quadrature (*rule)(const Basis&) = gauss_rule)
      : mesh_(mesh), problem_(problem), rule_(rule), point_(time, problem.has_element_axes(mesh)) {}

  template <class Visit>
  void operator()(Index element, Visit visit, int side = whole_element) {
    enter(element, side);
    for (int point = 0; point < point_.point_count(); ++point) {
      point_.move_to(point);
      visit(point_);
    }
  }

 private:
  void enter(Index element, int side);

  const Mesh& mesh_;
  const Problem& problem_;
  Quadrature (*rule_)(const Basis&);
  std::map<std::pair<Index, int>, ElementMap> maps_;  ///< by the solution's basis, and side
  FormPoint point_;
};

}  // namespace femish
