#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/index.hpp"

namespace femish {

// Numbers as Fortran reads and writes them, whatever the locale.

/// The whole of `text` as an integer, with an optional sign.
std::optional<Offset> parse_integer(std::string_view text);

/// The whole of `text` as a finite real: 1, .5, 1e-3, 0.1D+01 or 0.1+101.
std::optional<double> parse_real(std::string_view text);

/// Fortran's Ew.d, such as 0.1234E+02. A number that needs more than `width` columns gets them.
std::string fortran_e(double value, int width, int digits);

/// Fortran's G25.17, which keeps every bit, without its trailing blanks.
std::string fortran_exact(double value);

}  // namespace femish
