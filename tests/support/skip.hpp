#pragma once

#include <string_view>

namespace femish::testing {

/// Says why the running test is left out; the test should then return. Unless another test in the
/// file fails, CTest shows the file as skipped.
void skip(std::string_view reason);

}  // namespace femish::testing
