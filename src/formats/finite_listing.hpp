#pragma once

#include "formats/columns.hpp"
#include "physics/finite_elasticity/point_state.hpp"

namespace femish::finite {

/// The options of `fem list stress` and `fem list strain`.
struct PointListing {
  enum class Quantity { strain, total_stress, passive_stress, active_stress };
  enum class Frame { fibre, reference, wall };

  Quantity quantity = Quantity::total_stress;
  Frame frame = Frame::fibre;
  std::vector<Index> elements;
  std::vector<Index> gauss_points;  ///< from 0; empty for all
  Quadrature places;                ///< in place of the Gauss points, unless it is empty
  bool is_full = false;
  bool has_extrema_only = false;
  bool is_precise = false;
};

/// In cm's layout, after the line that names the class and region.
void list_points(const TextSink& sink, const Body& body, const State& state,
                 const PointListing& listing);

/// An .exdata of the elements' Gauss points, numbered from `offset` + 1: their deformed positions,
/// Cauchy's stress and Green's strain, in Cartesian axes and in those of the fibres.
void write_gauss_points(const TextSink& sink, const Body& body, const State& state,
                        std::span<const Index> elements, std::string_view group, Offset offset);

}  // namespace femish::finite
