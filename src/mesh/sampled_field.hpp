#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "mesh/geometry/element_map.hpp"

namespace femish {

/// A solved quantity that can be evaluated anywhere in an element. Vectors and tensors are
/// Cartesian. It refers to the model, and serves one thread.
struct SampledField {
  std::string name;  ///< "displacement"

  /// "ux", "uy", "uz"; a scalar has one, its own name.
  std::vector<std::string> components;

  /// Fills in the components at each point of the element that the map has moved to, point by
  /// point. False where the field is not defined.
  std::function<bool(ElementMap& map, std::span<double> values)> sample;

  int width() const { return size_of(components); }
};

}  // namespace femish
