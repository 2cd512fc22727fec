#pragma once

#include "physics/fitting/data_points.hpp"

namespace femish {

/// For each of `group_count` groups, the items that are in it, ascending. no_index is in none.
IndexLists grouped(std::span<const Index> group_of_item, Index group_count);

/// For each element, the points whose sites are in it.
IndexLists points_by_element(const Mesh& mesh, std::span<const Site> sites);

/// A fibre angle or field variable at each site. It is 0 for a point that has no site, and not a
/// number where the element does not define the variable.
std::vector<double> values_at(const Mesh& mesh, Variable variable, std::span<const Site> sites);

/// Cartesian. A point that has no site keeps its position.
std::vector<Point> positions_at(const Mesh& mesh, std::span<const Site> sites,
                                std::vector<Point> positions);

/// From each point to its site; 0 if it has none.
std::vector<Point> error_vectors(const Mesh& mesh, std::span<const Site> sites,
                                 const std::vector<Point>& positions);
std::vector<double> distances(const Mesh& mesh, std::span<const Site> sites,
                              const std::vector<Point>& positions);

/// The deviations are those of a sample, with n - 1.
struct Statistics {
  Offset count = 0;
  double mean = 0;
  double deviation = 0;
  double absolute_mean = 0;
  double absolute_deviation = 0;
  double root_mean_square = 0;
  double greatest = 0;  ///< in magnitude
};

Statistics statistics_of(std::span<const double> errors);

/// Over the points that have sites.
Statistics statistics_of(std::span<const double> errors, std::span<const Site> sites);

}  // namespace femish
