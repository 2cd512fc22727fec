#pragma once

#include <string>

#include "formats/ex/headers.hpp"

namespace femish::ex {

/// The line that introduces a field in a header of either kind:
///
///     1) coordinates, coordinate, prolate spheroidal, focus=35.25, #Components=3
struct FieldHeading {
  int field;  ///< its place among all the declarations
  int host_dimension = 0;
  std::string time_sequence;
};

/// Declares the field if it is new. A constant or indexed field has no layouts, so its components'
/// names are passed too, and its values are added to `tables`.
FieldHeading read_field_heading(Scanner& scanner, Fields& fields, std::vector<ValueRun>& tables);

void pass_component_name(Scanner& scanner);

}  // namespace femish::ex
