#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "core/array.hpp"
#include "core/dialogue.hpp"

namespace femish {

/// Asks for the number that opens each node's or element's record, and refuses a repeat.
class RecordNumbers {
 public:
  RecordNumbers(Dialogue& dialogue, std::string_view label, int width)
      : dialogue_(dialogue), label_(label), width_(width) {
    dialogue.set_record_label(label);
  }

  /// Extends `numbers` if `record` is new. A false count therefore allocates nothing.
  void ask(Array<Index>& numbers, Index record) {
    if (record == size_of(numbers)) numbers.push_back(0);
    const Index previous = record > 0 ? numbers[record - 1] : 0;
    dialogue_.ask({.label = label_,
                   .fallback = std::min(previous, std::numeric_limits<Index>::max() - 1) + 1,
                   .least = 1,
                   .width = width_,
                   .fallback_width = width_,
                   .manner = new_paragraph},
                  numbers[record]);

    // While the numbers ascend there can be no repeat.
    if (in_order() && numbers[record] > previous) return;
    if (in_order()) seen_.insert(numbers.begin(), numbers.begin() + record);
    if (!seen_.insert(numbers[record]).second) {
      throw Error(fmt::format("{} {} is given twice", label_, numbers[record]))
          .to_fix("renumber or delete one of the two");
    }
  }

  bool in_order() const { return seen_.empty(); }

 private:
  Dialogue& dialogue_;
  std::string_view label_;
  int width_;
  std::unordered_set<Index> seen_;
};

}  // namespace femish
