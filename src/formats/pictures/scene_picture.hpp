#pragma once

#include <optional>
#include <string>

#include "formats/pictures/camera.hpp"

namespace femish {

struct SceneOptions {
  std::string caption;
  View view;
  std::optional<Interval> range;  ///< of the colours or the graph; by default that of the values
};

void draw_scene(const TextSink& sink, const Page& page, const Scene& scene,
                const SceneOptions& options);

/// Whether the scene is values on a line along x.
bool is_graph(const Scene& scene);

/// Draws such a scene as a curve of value against x.
void draw_graph(const TextSink& sink, const Page& page, const Scene& scene,
                const SceneOptions& options);

}  // namespace femish
