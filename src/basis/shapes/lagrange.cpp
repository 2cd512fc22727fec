#include "basis/shapes.hpp"

namespace femish {

ElementShape line2_shape() { return {"line2", Basis::tensor_product(1, 1)}; }
ElementShape line3_shape() { return {"line3", Basis::tensor_product(1, 2)}; }
ElementShape quad4_shape() { return {"quad4", Basis::tensor_product(2, 1)}; }
ElementShape quad9_shape() { return {"quad9", Basis::tensor_product(2, 2)}; }
ElementShape hex8_shape() { return {"hex8", Basis::tensor_product(3, 1)}; }
ElementShape hex27_shape() { return {"hex27", Basis::tensor_product(3, 2)}; }

}  // namespace femish
