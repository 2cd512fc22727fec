#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/index.hpp"
#include "core/point.hpp"

namespace femish {

/// What there is to see of a mesh, as flat pieces in Cartesian coordinates.
struct Scene {
  using Segment = std::array<Index, 2>;
  using Triangle = std::array<Index, 3>;

  struct Label {
    Point position;
    std::string text;
  };

  struct Needle {
    Point centre;
    Point direction;  ///< a unit vector
  };

  std::vector<Point> points;
  std::vector<double> values;  ///< by point, NaN where undefined; empty if there are no contours
  std::vector<Point> displacements;  ///< by point; empty if there are none

  std::vector<Triangle> triangles;
  Index patch_count = 0;         ///< the faces and 2-D elements that the triangles make up
  std::vector<Segment> edges;    ///< between two patches that meet smoothly
  std::vector<Segment> outline;  ///< the other edges: borders and creases
  std::vector<Segment> rods;     ///< 1-D elements

  std::vector<std::array<Point, 2>> ghost;  ///< the outline before deformation
  std::vector<Needle> fibres;
  std::vector<Point> data_points;
  std::vector<Label> nodes;  ///< each is a dot, with any text beside it
};

struct Interval {
  double least = 0;
  double greatest = 0;
};

/// Of the finite values; 0 to 0 if there are none.
Interval range_of(const std::vector<double>& values);

/// The box that holds all of the scene.
std::array<Interval, 3> bounds_of(const Scene& scene);

/// The length of the box's longest side.
double size_of_box(const std::array<Interval, 3>& box);

/// The largest displacement, as a part of the scene's size.
double relative_displacement(const Scene& scene);

/// Moves each point by so many times its displacement, and leaves a ghost where the scene was.
void deform(Scene& scene, double scale);

template <class Visit>
void for_each_position(const Scene& scene, Visit visit) {
  for (const Point& point : scene.points) visit(point);
  for (const Point& point : scene.data_points) visit(point);
  for (const Scene::Label& node : scene.nodes) visit(node.position);
  for (const auto& ends : scene.ghost) {
    for (const Point& end : ends) visit(end);
  }
}

}  // namespace femish
