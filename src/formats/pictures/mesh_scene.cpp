#include "formats/pictures/mesh_scene.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/distance.hpp"
#include "mesh/bases.hpp"
#include "mesh/geometry/material_axes.hpp"

namespace femish {
namespace {

// A picture's worth of pieces is wasted on elements that are straight, with no contours to curve.
int steps_for(const Mesh& mesh, std::span<const Patch> patches, const SceneFields& fields,
              Index triangle_count) {
  const bool is_straight = has_straight_edges(mesh);
  const int most = !is_straight                       ? 32
                   : fields.contours != nullptr       ? 16
                   : mesh.nodes.coordinate_count == 3 ? 4
                                                      : 1;
  const int least = !is_straight && size_of(patches) < 2 * triangle_count ? 2 : 1;
  const double affordable = std::sqrt(triangle_count / (2.0 * std::max(size_of(patches), 1)));
  return std::clamp(static_cast<int>(affordable), least, most);
}

class SceneBuilder {
 public:
  SceneBuilder(const Mesh& mesh, const SceneFields& fields, int steps)
      : mesh_(mesh),
        fields_(fields),
        steps_(steps),
        map_(mesh, [steps](const Side& shape) { return PatchGrid(shape, steps).points; }) {}

  void add(Patch patch) {
    const PatchGrid& grid = grid_of(patch);
    const Index first = size_of(scene_.points);
    add_points(map_.move_to(patch), mesh_.system_of(patch.element));
    if (grid.triangles.empty()) return add_run(scene_.rods, first, grid.borders.front());

    ++scene_.patch_count;
    for (const auto [a, b, c] : grid.triangles)
      scene_.triangles.push_back({first + a, first + b, first + c});
    const Basis& basis = mesh_.basis_of(patch.element);
    const auto node_of = [&](Index point) {
      LocalPlace place{};
      for (int i = 0; i < 3; ++i)
        place[i] = static_cast<int>(std::lround(grid.points[point][i] * basis.steps[i]));
      return mesh_.elements.nodes[patch.element][node_at(basis, place)];
    };
    for (const std::vector<Index>& run : grid.borders) {
      const Index from = node_of(run.front());
      const Index to = node_of(run.back());
      borders_.push_back({{std::min(from, to), std::max(from, to)}, first, &grid, &run});
    }
  }

  // Patches that meet each have a border there. Those with the same end nodes are candidates.
  Scene finish() && {
    std::ranges::stable_sort(borders_, {}, &Border::ends);
    for (auto start = borders_.begin(); start != borders_.end();) {
      const auto end = std::find_if(start, borders_.end(),
                                    [&](const Border& other) { return other.ends != start->ends; });
      add_edges({start, end});
      start = end;
    }
    return std::move(scene_);
  }

 private:
  struct Border {
    std::pair<Index, Index> ends;  ///< nodes, the lower first
    Index first_point;             ///< of its patch
    const PatchGrid* grid;
    const std::vector<Index>* run;
  };

  const PatchGrid& grid_of(Patch patch) {
    const std::pair key(mesh_.elements.bases[patch.element], patch.side);
    if (const auto known = grids_.find(key); known != grids_.end()) return known->second;
    return grids_.try_emplace(key, shape_of(mesh_.bases[key.first], patch.side), steps_)
        .first->second;
  }

  void add_points(ElementMap& map, const CoordinateSystem& system) {
    const int count = map.point_count();
    for (int point = 0; point < count; ++point)
      scene_.points.push_back(system.to_cartesian(map.coordinates(point)));
    if (fields_.contours != nullptr) {
      for (const Point& value : sampled(*fields_.contours, map, NAN))
        scene_.values.push_back(fields_.contours->width() == 1 ? value[0] : length(value));
    }
    if (fields_.displacement != nullptr) {
      for (const Point& value : sampled(*fields_.displacement, map, 0)) {
        scene_.displacements.push_back(fields_.displacement->width() == 1 ? Point{0, 0, value[0]}
                                                                          : value);
      }
    }
  }

  const std::vector<Point>& sampled(const SampledField& field, ElementMap& map, double missing) {
    const int width = field.width();
    components_.resize(static_cast<std::size_t>(map.point_count()) * width);
    if (!field.sample(map, components_)) std::ranges::fill(components_, missing);
    samples_.assign(map.point_count(), {});
    for (int i = 0; i < size_of(components_); ++i) samples_[i / width][i % width] = components_[i];
    return samples_;
  }

  static void add_run(std::vector<Scene::Segment>& segments, Index first,
                      const std::vector<Index>& run) {
    for (std::size_t i = 1; i < run.size(); ++i)
      segments.push_back({first + run[i - 1], first + run[i]});
  }

  Point point_of(const Border& border, int place) const {
    return scene_.points[border.first_point + (*border.run)[place]];
  }
  Point middle_of(const Border& border) const {
    return 0.5 * (point_of(border, steps_ / 2) + point_of(border, (steps_ + 1) / 2));
  }

  // That of the patch's triangle at the middle of the border.
  Point normal_of(const Border& border) const {
    const Index from = (*border.run)[steps_ / 2];
    const Index to = (*border.run)[steps_ / 2 + 1];
    const auto [a, b, c] = *std::ranges::find_if(border.grid->triangles, [&](const auto& corners) {
      return std::ranges::count(corners, from) + std::ranges::count(corners, to) == 2;
    });
    const Point* points = &scene_.points[border.first_point];
    return cross(points[b] - points[a], points[c] - points[a]);
  }

  // The two halves of a ring share their end nodes, so borders coincide only if their middles do.
  void add_edges(std::span<Border> borders) {
    while (!borders.empty()) {
      const Border border = borders.front();
      const double piece = length(point_of(border, 1) - point_of(border, 0));
      const auto rest =
          std::partition(borders.begin() + 1, borders.end(), [&](const Border& other) {
            return length(middle_of(other) - middle_of(border)) <= 0.1 * piece * steps_;
          });
      const bool is_smooth = rest - borders.begin() == 2 && meet_smoothly(border, borders[1]);
      if (piece > 0)
        add_run(is_smooth ? scene_.edges : scene_.outline, border.first_point, *border.run);
      borders = {rest, borders.end()};
    }
  }

  bool meet_smoothly(const Border& one, const Border& other) const {
    constexpr double cosine_of_crease = 0.75;
    const Point a = normal_of(one);
    const Point b = normal_of(other);
    return std::abs(dot(a, b)) >= cosine_of_crease * length(a) * length(b);
  }

  const Mesh& mesh_;
  SceneFields fields_;
  int steps_;
  PatchMap map_;
  std::map<std::pair<Index, int>, PatchGrid> grids_;  ///< by basis and side
  Scene scene_;
  std::vector<Border> borders_;
  std::vector<double> components_;
  std::vector<Point> samples_;
};

// The middles of `steps` cells each way.
std::vector<Xi> cell_middles(const Side& shape, int steps) {
  const double middle = shape.is_triangle ? 1.0 / 3 : 0.5;
  std::vector<Xi> places;
  for (int j = 0; j < (shape.dimension == 1 ? 1 : steps); ++j) {
    for (int i = 0; i < steps - (shape.is_triangle ? j : 0); ++i)
      places.push_back(
          shape.xi_at({(i + middle) / steps, shape.dimension == 1 ? 0 : (j + middle) / steps}));
  }
  return places;
}

}  // namespace

Scene scene_of(const Mesh& mesh, std::span<const Patch> patches, const SceneFields& fields,
               Index triangle_count) {
  SceneBuilder builder(mesh, fields, steps_for(mesh, patches, fields, triangle_count));
  for (const Patch patch : patches) builder.add(patch);
  return std::move(builder).finish();
}

std::vector<Scene::Needle> fibres_on(const Mesh& mesh, std::span<const Patch> patches) {
  constexpr double wanted = 100'000;
  const int steps = std::clamp(static_cast<int>(std::sqrt(wanted / size_of(patches))), 1, 48);
  PatchMap patch_map(mesh, [steps](const Side& shape) { return cell_middles(shape, steps); });
  std::vector<Scene::Needle> needles;
  for (const Patch patch : patches) {
    ElementMap& map = patch_map.move_to(patch);
    const std::vector<Axes> axes = material_axes(map);
    for (int point = 0; point < map.point_count(); ++point) {
      const Scene::Needle needle{map.at(point).position, axes[point][0]};
      if (std::isfinite(length(needle.centre + needle.direction))) needles.push_back(needle);
    }
  }
  return needles;
}

}  // namespace femish
