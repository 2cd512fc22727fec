#pragma once

#include <variant>
#include <vector>

#include "formats/ip/answerers.hpp"
#include "mesh/generators/block.hpp"
#include "mesh/generators/concentric.hpp"
#include "mesh/generators/triangles.hpp"

namespace femish {

inline constexpr IpFormat mesh_format{"ipmesh", 1};

/// What an .ipmesh asks for. Only the member for its type is used.
struct MeshAnswers {
  enum class Type { regular = 1, shells = 2, cylinders = 5, triangles = 9 };

  Type type = Type::regular;
  std::vector<Block> blocks;  ///< one for each chosen region
  Shells shells;
  Cylinders cylinders;
  TriangleMesh triangles;
  int triangulation_method = 1;

  /// Once the questions have been answered, asking again writes these answers.
  bool is_complete = false;
};

/// `mesh` supplies the coordinates and bases, and the nodes of a triangulation.
void mesh_dialogue(Dialogue& dialogue, const Mesh& mesh, const std::vector<int>& regions,
                   MeshAnswers& answers);

}  // namespace femish
