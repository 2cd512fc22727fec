#pragma once

#include <cstdint>
#include <span>

#include "core/array.hpp"
#include "core/index.hpp"
#include "mesh/coordinates.hpp"
#include "mesh/variable.hpp"

namespace femish {

/// One variable over all nodes. A node has some versions of it, usually one, and none if the
/// variable is not defined there. Each version has `slot_count` slots: the value, then derivatives.
struct NodalVariable {
  int slot_count = 1;
  ReservedArray<double> slots;
  Array<Offset> version_starts;  ///< by node, and one more; empty while every node has one version

  Index node_count() const {
    return version_starts.empty() ? static_cast<Index>(slots.size() / slot_count)
                                  : size_of(version_starts) - 1;
  }
  int version_count(Index node) const { return static_cast<int>(start(node + 1) - start(node)); }

  /// All the node's slots, version by version.
  std::span<const double> at(Index node) const {
    return {slots.data() + start(node) * slot_count, slots.data() + start(node + 1) * slot_count};
  }
  std::span<double> at(Index node) {
    return {slots.data() + start(node) * slot_count, slots.data() + start(node + 1) * slot_count};
  }

  /// The first version's.
  double value(Index node) const { return slots[start(node) * slot_count]; }

  /// 0 for a version or slot that the node lacks.
  double slot(Index node, int version, int place) const {
    return version < version_count(node) && place < slot_count
               ? at(node)[version * slot_count + place]
               : 0;
  }

  /// Adds a node whose slots are all 0, and returns them.
  std::span<double> add_node(int version_count);

  /// Adds a copy of another variable's node; slots that it lacks are 0.
  void add_node(const NodalVariable& source, Index node);

 private:
  Offset start(Index node) const { return version_starts.empty() ? node : version_starts[node]; }
};

inline constexpr int most_regions = 16;

/// Bit r is set for region r, counted from 0.
using RegionSet = std::uint16_t;

/// Stored by ascending number. Everything else refers to a node by its index here. Every variable
/// has an entry for every node.
struct Nodes : PerVariable<NodalVariable> {
  Nodes() = default;
  explicit Nodes(int coordinates_in_use) : coordinate_count(coordinates_in_use) {}

  int coordinate_count = 2;
  ReservedArray<Index> numbers;
  std::vector<RegionSet> regions;  ///< by node; those past its end lie in the first region alone

  Index size() const { return size_of(numbers); }
  RegionSet regions_of(Index node) const { return node < size_of(regions) ? regions[node] : 1; }
  bool is_in(Index node, int region) const { return (regions_of(node) >> region & 1) != 0; }

  /// Adds a node's number and regions. Each variable must then add the node too.
  void add_number(Index number, RegionSet in_regions = 1);

  /// The first version's.
  Coordinates coordinates_of(Index node) const {
    Coordinates at{};
    for (int axis = 0; axis < coordinate_count; ++axis) at[axis] = coordinates[axis].value(node);
    return at;
  }

  std::vector<Variable> variables() const;
};

}  // namespace femish
