#pragma once

#include <vector>

#include "mesh/geometry/line_shape.hpp"

namespace femish {

// A Hermite element multiplies each nodal derivative by a scale factor, to make it a derivative
// with respect to xi. Factors belong to lines: an element takes those at the ends of its edges, and
// their products for cross derivatives. They change only when one of these functions is called.

struct ScaleFactorIteration {
  int most_sweeps = 50;
  double tolerance = 5.6e-16;  ///< on the change in a line's length, over 1 + its length
};

/// Each line's factors, by the first option other than unit among its element's geometric bases.
std::vector<EndFactors> line_scale_factors(const Mesh& mesh, const Lines& lines,
                                           ScaleFactorIteration iteration = {});

/// Recomputes the factors of every basis that calculates them, in the elements that use it.
void update_scale_factors(Mesh& mesh, ScaleFactorIteration iteration = {});

/// The same, leaving alone the factors that an element has already.
void add_missing_scale_factors(Mesh& mesh);

/// Gives one basis the factors of the lines, whatever its option.
void apply_line_factors(Mesh& mesh, const Lines& lines, const std::vector<EndFactors>& factors,
                        Index basis);

/// The factors that the elements of this basis hold at the ends of each line; 1 where they hold
/// none.
std::vector<EndFactors> held_line_factors(const Mesh& mesh, const Lines& lines, Index basis);

/// Whether any variable of the element has this basis.
bool uses_basis(const Elements& elements, Index element, Index basis);

}  // namespace femish
