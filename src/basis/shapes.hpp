#pragma once

#include <string_view>
#include <vector>

#include "basis/basis.hpp"

namespace femish {

/// An element that the generator makes and the formats know by name. One name may stand for a shape
/// in each dimension.
struct ElementShape {
  std::string_view name;
  Basis basis;
};

/// Every `ElementShape name() {` under shapes/, which the build gathers.
const std::vector<ElementShape>& declared_shapes();

/// The same, the simplest of each dimension first, and those with slopes last of all.
std::vector<ElementShape> element_shapes();

/// That of the first shape of this name, which must be declared.
const Basis& basis_of_shape(std::string_view name);

}  // namespace femish
