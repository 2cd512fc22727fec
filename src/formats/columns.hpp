#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/index.hpp"

namespace femish {

using TextSink = std::function<void(std::string_view)>;

/// Writes `count` items as Fortran does, `per_line` at a time: the first line after `lead`, the
/// others after as many blanks.
template <class ItemText>
void write_columns(const TextSink& sink, std::string lead, Offset count, int per_line,
                   ItemText item_text) {
  const std::size_t indent = lead.size();
  std::string line = std::move(lead);
  for (Offset item = 0; item < count; ++item) {
    if (item > 0 && item % per_line == 0) {
      sink(line + "\n");
      line.assign(indent, ' ');
    }
    line += item_text(item);
  }
  sink(line + "\n");
}

}  // namespace femish
