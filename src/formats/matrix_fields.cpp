#include "formats/matrix_fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish {

Offset integer_field(std::string_view text, std::string_view what, Offset least, Offset most) {
  const std::optional<Offset> value = parse_integer(text);
  if (value && *value >= least && *value <= most) return *value;
  throw Error(fmt::format("\"{}\" is not a valid {}", excerpt(text), what))
      .to_fix(fmt::format("write a whole number from {} to {}", least, most));
}

double real_field(std::string_view text) {
  if (const std::optional<double> value = parse_real(text)) return *value;
  throw Error(fmt::format("\"{}\" is not a finite number", excerpt(text)))
      .to_fix("write a number such as 0.25 or 1.5E-3, with a decimal point and not a comma");
}

CompressedRowMatrix matrix_of(Offset row_count, Offset column_count,
                              std::vector<MatrixEntry> entries) {
  constexpr Offset most_empty_rows = 20'000'000;
  if (std::max(row_count, column_count) > std::ssize(entries) + most_empty_rows) {
    throw Error(fmt::format("The file claims {} rows and {} columns, but holds only {} entries",
                            row_count, column_count, entries.size()))
        .to_fix("correct the size");
  }
  return compress(static_cast<Index>(row_count), static_cast<Index>(column_count),
                  std::move(entries));
}

}  // namespace femish
