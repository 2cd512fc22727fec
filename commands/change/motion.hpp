#pragma once

#include "mesh/editing/transform.hpp"
#include "shell/arguments.hpp"

namespace femish::commands {

// The operations that `fem change nodes` and `fem change data` share.

/// Those of every operation, and then the command's own.
std::vector<Option> motion_options(std::initializer_list<Option> more);

/// The one that was given. Throws if any option belongs to another.
std::string_view operation_of(const Arguments& arguments);

/// For any operation but `map`, on points that have `count` coordinates and this mean.
AffineMap affine_map(const Arguments& arguments, int count, const Point& mean);

/// For `map`.
std::vector<Expression> new_coordinates(const Arguments& arguments, int coordinate_count);

}  // namespace femish::commands
