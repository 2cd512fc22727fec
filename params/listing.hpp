#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "params/ledger.hpp"

namespace femish {

/// `fem list parameters` in cm's layout. `group` is the first two letters of a dimension ("np"),
/// or empty for them all. Beside a limit stands what the model uses, which is `usage`, or what a
/// refused command needed. Nothing if there is no such group.
std::optional<std::string> list_dimensions(const Ledger& ledger, const Demands& usage,
                                           std::string_view group);

std::string list_switches(const ParameterValues& limits);
std::string list_dipole_dimensions(const ParameterValues& limits);
std::string list_time_dimensions(const ParameterValues& limits);

/// What `help NP_R_M` prints.
std::string explain_parameter(const ParameterEntry& entry, const Ledger& ledger);

}  // namespace femish
