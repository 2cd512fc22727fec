#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "basis/domain.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// What data measure, and so what a fit to them finds.
enum class DataKind { geometry, field, fibre, sheet };

std::string_view name_of(DataKind kind);

constexpr bool is_angle(DataKind kind) {
  return kind == DataKind::fibre || kind == DataKind::sheet;
}

/// Measured points, known by their position in these arrays.
struct DataPoints {
  DataKind kind = DataKind::geometry;
  int coordinate_count = 3;
  int value_count = 0;  ///< field values, or one angle in radians

  std::vector<Index> labels;
  std::vector<Point> positions;  ///< Cartesian, whatever the mesh's coordinates
  std::vector<double> values;    ///< by point, then by column
  std::vector<double> weights;   ///< by point: those of the coordinates, then those of the values
  Groups<Index> groups;

  Index size() const { return size_of(positions); }
  int weight_count() const { return coordinate_count + value_count; }

  std::span<const double> values_of(Index point) const {
    return std::span(values).subspan(Offset{point} * value_count, value_count);
  }
  std::span<const double> weights_of(Index point) const {
    return std::span(weights).subspan(Offset{point} * weight_count(), weight_count());
  }

  void reserve(Offset count);

  /// New points are numbered on and lie at the origin, with values 0 and weights 1.
  void resize(Index count);

  /// Throws unless `more` has the same columns.
  void append(const DataPoints& more);
};

/// A LIST of positions, from 1, and group names.
std::vector<Index> select_points(const DataPoints& data, std::string_view list);

/// Where a point lies in a mesh, or the place onto which it is projected.
struct Site {
  Index element = no_index;
  int side = Domain::whole;
  Xi xi{};

  bool exists() const { return element != no_index; }
};

Index unprojected_count(std::span<const Site> sites);

}  // namespace femish
