#include "mesh/checks/axis_clash.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/interrupt.hpp"
#include "mesh/geometry/material_axes.hpp"
#include "mesh/regions.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

constexpr double unnoticed_degrees = 5;

// Between lines, which have no sense.
double degrees_between(const Point& a, const Point& b) {
  return std::acos(std::min(std::abs(dot(a, b)), 1.0)) * 180 / std::numbers::pi;
}

/// The material axes at the middles of faces.
class FaceAxes {
 public:
  explicit FaceAxes(const Mesh& mesh) : mesh_(mesh), topology_(mesh) {}

  const Topology& topology() const { return topology_; }

  /// How far the distinct axes turn across a face, unless a bend of the mesh accounts for it.
  double jump(ElementSide near, ElementSide far, const DistinctAxes& distinct) {
    const bool is_lattice = continue_each_xi(near, far);
    if (is_lattice && near.side != far.side && topology_.corners(near) == topology_.corners(far))
      return 0;
    const auto [near_reference, near_axes] = at(near);
    const auto [far_reference, far_axes] = at(far);
    double bend = 0;
    double turn = 0;
    for (int i = 0; i < 3; ++i) {
      if (is_lattice) bend = std::max(bend, degrees_between(near_reference[i], far_reference[i]));
      if (distinct[i]) turn = std::max(turn, degrees_between(near_axes[i], far_axes[i]));
    }
    // A rotation moves no line by more than 1.25 times the most that it moves one of three axes.
    return turn > 1.25 * bend ? turn : 0;
  }

 private:
  // Whether each xi runs on as the same xi, in either sense.
  bool continue_each_xi(ElementSide near, ElementSide far) const {
    if (mesh_.basis_of(near.element).simplex_dimension > 1 ||
        mesh_.basis_of(far.element).simplex_dimension > 1 || near.side / 2 != far.side / 2)
      return false;
    const std::array<Index, 4> own = topology_.corners(near);
    const std::array<Index, 4> other = topology_.corners(far);
    return std::minmax(own[0], own[1]) == std::minmax(other[0], other[1]) ||
           std::minmax(own[0], own[1]) == std::minmax(other[2], other[3]);
  }

  // Before and after the fibre angles.
  std::pair<Axes, Axes> at(ElementSide face) {
    const auto rule = [number = face.side](const Basis& basis) {
      const Side side = sides_of(basis)[number];
      const double middle = side.is_triangle ? 1.0 / 3 : 0.5;
      return Quadrature{{side.xi_at({middle, middle, 0}), 1}};
    };
    ElementMap& map = maps_.try_emplace(face.side, mesh_, rule).first->second;
    map.move_to(face.element);
    const Axes axes = material_axes(map).front();
    const int dimension = mesh_.basis_of(face.element).dimension;
    return {reference_axes(map.at(0), dimension, mesh_.nodes.coordinate_count).value_or(axes),
            axes};
  }

  const Mesh& mesh_;
  Topology topology_;
  std::map<int, ElementMap> maps_;  ///< by side
};

}  // namespace

std::optional<AxisClash> first_axis_clash(const Mesh& mesh, int region,
                                          const std::function<DistinctAxes(Index)>& distinct_in) {
  std::optional<FaceAxes> faces;
  for (const Index element : elements_of_region(mesh, region)) {
    const DistinctAxes own = distinct_in(element);
    if (own == DistinctAxes{} || mesh.basis_of(element).dimension == 1) continue;
    check_interrupt();
    if (!faces) faces.emplace(mesh);
    for (int side = 0; side < size_of(faces->topology().sides(element)); ++side) {
      const std::optional<ElementSide> far = faces->topology().opposite({element, side});
      if (!far || far->element <= element) continue;
      DistinctAxes both = distinct_in(far->element);
      for (int i = 0; i < 3; ++i) both[i] = both[i] && own[i];
      const double degrees = faces->jump({element, side}, *far, both);
      if (degrees > unnoticed_degrees) return AxisClash{{element, far->element}, degrees};
    }
  }
  return std::nullopt;
}

}  // namespace femish
