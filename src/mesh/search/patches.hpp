#pragma once

#include <span>
#include <vector>

#include "basis/domain.hpp"
#include "mesh/mesh.hpp"
#include "mesh/search/jet.hpp"

namespace femish {

/// Each element as a part in its own right, beside parts that are sides.
std::vector<ElementSide> whole_elements(std::span<const Index> elements);

/// Elements or their sides, each as a map x(u) from the unit box that is quick to evaluate
/// anywhere. Threads may share it.
class Patches {
 public:
  Patches(const Mesh& mesh, std::vector<ElementSide> parts);

  Index size() const { return size_of(parts_); }
  ElementSide part(Index patch) const { return parts_[patch]; }
  const Domain& domain(Index patch) const { return forms_[form_of_[patch]].domain; }

  /// Whether x(u) is a polynomial, and whether it is linear in each u.
  bool is_polynomial(Index patch) const { return system(patch).is_cartesian(); }
  bool is_multilinear(Index patch) const;

  /// Cartesian.
  Jet at(Index patch, const Xi& u) const;

 private:
  /// What patches with the same bases, on the same side of their elements, have in common.
  struct Form {
    Domain domain;
    Degrees degrees;
  };

  const CoordinateSystem& system(Index patch) const {
    return mesh_.system_of(parts_[patch].element);
  }
  Jet interpolated(Index patch, const Xi& u) const;

  const Mesh& mesh_;
  std::vector<ElementSide> parts_;
  std::vector<Form> forms_;
  std::vector<int> form_of_;
  Lists<Point> coefficients_;  ///< of the powers of u, in the region's own coordinates
};

}  // namespace femish
