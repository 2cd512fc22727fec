#pragma once

#include <string>

#include "physics/fitting/sampling.hpp"

namespace femish {

struct VersionMapping;

struct FitVariable {
  Variable stored;  ///< the field variable or fibre angle that takes the result
  int column;       ///< the coordinate that is fitted, or the data's value

  /// Parameters that keep their starting values, by node: version * most_slots + slot.
  std::map<Index, std::vector<int>> fixed;

  static constexpr int most_slots = 8;
};

/// Variables that are solved for together, and reported on together.
using FitProblem = std::vector<FitVariable>;

/// The xi derivatives that smoothing weighs, in the order of an .ipfit. A line has the first two,
/// and a surface the first five.
inline constexpr std::array<Degrees, 10> smoothed_derivatives{{{1, 0, 0},
                                                               {2, 0, 0},
                                                               {0, 1, 0},
                                                               {0, 2, 0},
                                                               {1, 1, 0},
                                                               {0, 0, 1},
                                                               {0, 0, 2},
                                                               {0, 1, 1},
                                                               {1, 0, 1},
                                                               {1, 1, 1}}};
using SmoothingWeights = std::array<double, smoothed_derivatives.size()>;

constexpr int smoothing_weight_count(int dimension) { return dimension * dimension + 1; }

/// For each variable u, with data z at frozen xi, a fit minimises
///
///     sum over points of w (u(xi) - z)^2  +  sum over parts of integral alpha_m (D_m y)^2 J dxi
struct Fit {
  enum class Smoothing {
    none,
    on_field,   ///< y = u and J = 1
    on_change,  ///< y = u - u0, and J is the geometry's Jacobian
  };

  DataKind kind = DataKind::field;
  int region = 0;
  std::vector<FitProblem> problems;
  std::vector<ElementSide> parts;  ///< whole elements, or else faces; each once
  Smoothing smoothing = Smoothing::none;
  std::vector<SmoothingWeights> weights;  ///< by part, if there is smoothing

  /// In cm, a version that takes no part in the fit pins whatever is tied to it. Otherwise it
  /// follows, and a geometry's versions are tied even if its coordinates do not ask for that.
  bool ties_as_cm = true;

  /// Whether any multiple of pi may be added to the data. cm fits angles as they stand.
  bool turns_angles() const { return !ties_as_cm && is_angle(kind); }
  bool is_on_faces() const { return parts.front().side != Domain::whole; }
};

/// "Field variable 2" or "The fibre angle"
std::string name_of(Variable stored);

/// Throws unless each variable is interpolated in every part.
void require_variables(const Mesh& mesh, const Fit& fit);

/// Starts a geometric fit, by copying each coordinate to the variable that stores it.
void store_geometry(Mesh& mesh, const Fit& fit);

/// The reverse, at these nodes.
void adopt_geometry(Mesh& mesh, const Fit& fit, std::span<const Index> nodes);

struct FitReport {
  std::vector<Statistics> residuals;  ///< by problem: of u - z, over all its variables
  Index point_count = 0;              ///< whose sites lie in the parts
};

/// Replaces each stored variable, which is u0, by its fit. `mapping` may be null. Throws if the
/// data do not determine it, and may then leave the mesh half changed.
FitReport solve_fit(Mesh& mesh, const Fit& fit, const DataPoints& data, std::span<const Site> sites,
                    const VersionMapping* mapping);

}  // namespace femish
