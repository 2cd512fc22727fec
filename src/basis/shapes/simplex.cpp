#include "basis/shapes.hpp"

namespace femish {

ElementShape tri3_shape() { return {"tri3", Basis::simplex(2, 1)}; }
ElementShape tri6_shape() { return {"tri6", Basis::simplex(2, 2)}; }
ElementShape tet4_shape() { return {"tet4", Basis::simplex(3, 1)}; }
ElementShape tet10_shape() { return {"tet10", Basis::simplex(3, 2)}; }

}  // namespace femish
