#pragma once

#include <limits>
#include <optional>

#include "physics/fitting/data_points.hpp"

namespace femish {

/// How points are given their sites.
struct Search {
  enum class Method {
    closest,          ///< the nearest point
    orthogonal,       ///< the nearest foot of a perpendicular
    closest_if_foot,  ///< the nearest point, unless an edge keeps it from being a foot
    contain,          ///< the first part that holds the point
    linear,           ///< the same by the map of the corners; see CornerMap
  };

  Method method = Method::closest;
  std::vector<ElementSide> parts;
  double within = std::numeric_limits<double>::infinity();
  std::optional<std::vector<Index>> points;  ///< each once; all of them if not given
};

/// Gives each point of the search a site, or none. The other points keep theirs.
void project(const Mesh& mesh, const Search& search, std::span<const Point> positions,
             std::span<Site> sites);

/// A grid of sites on each face, its second direction fastest: at the centres of so many cells, or
/// evenly from edge to edge.
std::vector<Site> sites_on_faces(const Mesh& mesh, std::span<const ElementSide> faces,
                                 std::array<Index, 2> counts, bool reaches_edges);

}  // namespace femish
