#pragma once

#include "formats/pictures/patches.hpp"
#include "mesh/sampled_field.hpp"

namespace femish {

struct SceneFields {
  const SampledField* contours = nullptr;      ///< a vector gives its length
  const SampledField* displacement = nullptr;  ///< a scalar is a height, along z
};

/// Cuts curved patches into about `triangle_count` flat pieces in all.
Scene scene_of(const Mesh& mesh, std::span<const Patch> patches, const SceneFields& fields,
               Index triangle_count);

/// The fibre direction at more points of the patches than a picture has room for.
std::vector<Scene::Needle> fibres_on(const Mesh& mesh, std::span<const Patch> patches);

}  // namespace femish
