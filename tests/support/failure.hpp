#pragma once

#include <string>
#include <string_view>

#include "core/error.hpp"

namespace femish::testing {

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// The report of the Error that `action` throws; empty if it throws none.
template <class Action>
std::string failure_of(Action&& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.report();
  }
  return {};
}

}  // namespace femish::testing
