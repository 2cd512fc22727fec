#pragma once

#include <cmath>

#include "core/point.hpp"

namespace femish {

inline double length(const Point& vector) { return std::sqrt(dot(vector, vector)); }

inline double distance(const Point& a, const Point& b) { return length(a - b); }

/// Not finite if the vector is zero.
inline Point unit(const Point& vector) { return 1 / length(vector) * vector; }

}  // namespace femish
