#include "basis/shapes.hpp"

namespace femish {

ElementShape cubic_shape() { return {"hermite", Basis::cubic_hermite(1, Scaling::unit)}; }
ElementShape bicubic_shape() { return {"hermite", Basis::cubic_hermite(2, Scaling::unit)}; }
ElementShape tricubic_shape() { return {"hermite", Basis::cubic_hermite(3, Scaling::unit)}; }

}  // namespace femish
