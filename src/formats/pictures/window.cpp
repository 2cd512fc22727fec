#include "formats/pictures/window.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace femish {
namespace {

// Keeps what lies on one side of a line of constant x or y, by Sutherland and Hodgman's method.
class HalfPlaneCut {
 public:
  HalfPlaneCut(Scene& scene, int axis, double limit, double sense)
      : scene_(scene), axis_(axis), limit_(limit), sense_(sense) {}

  void apply() {
    for (const Scene::Triangle& triangle : std::exchange(scene_.triangles, {})) add_part(triangle);
    for (auto* segments : {&scene_.edges, &scene_.outline, &scene_.rods}) {
      for (const auto [from, to] : std::exchange(*segments, {})) {
        if (depth(from) >= 0 && depth(to) >= 0) segments->push_back({from, to});
        if (!crosses(from, to)) continue;
        segments->push_back({depth(from) > 0 ? from : to, crossing(from, to)});
      }
    }
    std::erase_if(scene_.data_points, [&](const Point& point) { return depth(point) < 0; });
    std::erase_if(scene_.nodes, [&](const Scene::Label& node) { return depth(node.position) < 0; });
    std::erase_if(scene_.fibres,
                  [&](const Scene::Needle& fibre) { return depth(fibre.centre) < 0; });
  }

 private:
  double depth(const Point& position) const { return sense_ * (position[axis_] - limit_); }
  double depth(Index point) const { return depth(scene_.points[point]); }
  bool crosses(Index a, Index b) const {
    return std::min(depth(a), depth(b)) < 0 && std::max(depth(a), depth(b)) > 0;
  }

  // The pieces on either side of an edge share its new point.
  Index crossing(Index a, Index b) {
    const auto [known, is_new] = crossings_.try_emplace(std::minmax(a, b), size_of(scene_.points));
    if (!is_new) return known->second;
    const double share = depth(a) / (depth(a) - depth(b));
    const auto add_between = [&](auto& all) {
      if (!all.empty()) all.push_back(all[a] + share * (all[b] - all[a]));
    };
    add_between(scene_.points);
    add_between(scene_.values);
    add_between(scene_.displacements);
    scene_.points.back()[axis_] = limit_;
    return known->second;
  }

  void add_part(const Scene::Triangle& triangle) {
    std::array<Index, 4> corners{};
    int count = 0;
    for (int i = 0; i < 3; ++i) {
      const Index here = triangle[i];
      const Index next = triangle[(i + 1) % 3];
      if (depth(here) >= 0) corners[count++] = here;
      if (crosses(here, next)) corners[count++] = crossing(here, next);
    }
    for (int i = 2; i < count; ++i)
      scene_.triangles.push_back({corners[0], corners[i - 1], corners[i]});
  }

  Scene& scene_;
  int axis_;
  double limit_;
  double sense_;
  std::map<std::pair<Index, Index>, Index> crossings_;
};

// Otherwise they would count towards the scene's size and its range of values.
void drop_unused_points(Scene& scene) {
  const std::vector<Point> points = std::exchange(scene.points, {});
  const std::vector<double> values = std::exchange(scene.values, {});
  const std::vector<Point> displacements = std::exchange(scene.displacements, {});
  std::vector<Index> new_of_old(points.size(), no_index);
  const auto keep = [&](Index& point) {
    if (new_of_old[point] == no_index) {
      new_of_old[point] = size_of(scene.points);
      scene.points.push_back(points[point]);
      if (!values.empty()) scene.values.push_back(values[point]);
      if (!displacements.empty()) scene.displacements.push_back(displacements[point]);
    }
    point = new_of_old[point];
  };
  for (Scene::Triangle& triangle : scene.triangles) std::ranges::for_each(triangle, keep);
  for (auto* segments : {&scene.edges, &scene.outline, &scene.rods}) {
    for (Scene::Segment& segment : *segments) std::ranges::for_each(segment, keep);
  }
}

}  // namespace

std::vector<Index> elements_near(const Window& window, const Mesh& mesh,
                                 std::span<const Index> elements) {
  std::vector<Index> near;
  for (const Index element : elements) {
    std::array<std::vector<double>, 2> coordinates;
    for (const Index node : mesh.elements.nodes[element]) {
      for (int axis = 0; axis < 2; ++axis) coordinates[axis].push_back(mesh.position(node)[axis]);
    }
    const std::array box{range_of(coordinates[0]), range_of(coordinates[1]), Interval()};
    // An element may bulge past its nodes, and a curvilinear one may circle far from them.
    const double bulge = size_of_box(box) / 2;
    const auto overlaps = [&](int axis) {
      return box[axis].least - bulge <= window[axis].greatest &&
             box[axis].greatest + bulge >= window[axis].least;
    };
    if (!mesh.system_of(element).is_cartesian() || (overlaps(0) && overlaps(1)))
      near.push_back(element);
  }
  return near;
}

void crop(Scene& scene, const Window& window) {
  for (int axis = 0; axis < 2; ++axis) {
    HalfPlaneCut(scene, axis, window[axis].least, 1).apply();
    HalfPlaneCut(scene, axis, window[axis].greatest, -1).apply();
  }
  drop_unused_points(scene);
}

}  // namespace femish
