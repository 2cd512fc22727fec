#pragma once

#include <string>
#include <vector>

namespace femish {

/// The least of 1, 2 or 5 times a power of ten that reaches `least`, which must be positive.
double round_step(double least);

/// Whether the two differ by no more than a solver's error.
bool is_one_value(double least, double greatest);

/// Round values in the interval, about `most` at most.
std::vector<double> ticks_between(double low, double high, double most);

/// `value`, with just the digits that tell it from a value `step` away.
std::string tick_text(double value, double step);

}  // namespace femish
