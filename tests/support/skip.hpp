#pragma once

#include <string_view>

namespace femish::testing {

/// Says why the running test is left out; the test should then return. Unless another test in the
/// file fails, CTest shows the file as skipped.
void skip(std::string_view reason);

/// The address sanitizer's own memory defeats limits on ours, and measurements of it.
#ifdef __SANITIZE_ADDRESS__
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

}  // namespace femish::testing
