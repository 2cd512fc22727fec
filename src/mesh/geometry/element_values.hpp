#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// Gathers the numbers that an element's shape functions multiply.
class ElementValues {
 public:
  explicit ElementValues(const Mesh& mesh);

  const std::vector<BasisParameter>& parameters(Index basis) const {
    return layouts_[basis].parameters;
  }

  /// The nodal values and derivatives, one for each parameter of the variable's basis, as stored.
  /// The element must interpolate the variable.
  void gather_stored(Variable variable, Index element, std::vector<double>& values) const;

  /// The same times the scale factors, with theta unwrapped so that it runs the right way along
  /// xi1, and with the first coordinate replaced by the quantity that its region interpolates.
  void gather(Variable variable, Index element, std::vector<double>& values) const;

 private:
  struct Layout {
    std::vector<BasisParameter> parameters;

    /// The values along each line of nodes in the xi1 direction, as places among `parameters`.
    std::vector<std::vector<int>> rows;

    /// For each row, the one that mirrors it along xi2; or the number of rows, if none does.
    std::vector<std::size_t> far_rows;
  };

  void unwrap(Index basis, Index element, std::vector<double>& theta) const;

  const Mesh& mesh_;
  std::vector<Layout> layouts_;
};

/// Moves angles by whole turns until each lies beyond the last, in the given sense, by more than
/// nothing and at most a turn. So equal ends make a full circle, as in CMISS.
void unwrap_along_xi1(std::span<double> angles, double sense);

/// A negative phi or mu is stored with a turn added, as cm has it, but is interpolated without.
double without_added_turn(double angle);

/// `angle`, moved by whole turns to within half a turn of `near`.
double nearest_turn(double angle, double near);

}  // namespace femish
