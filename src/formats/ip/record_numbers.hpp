#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_set>

#include "core/array.hpp"
#include "core/text/dialogue.hpp"

namespace femish {

/// Asks for the number that opens each node's or element's record, and refuses a repeat.
class RecordNumbers {
 public:
  /// If the records are about nodes or elements that exist already, `known` holds their numbers.
  RecordNumbers(Dialogue& dialogue, std::string_view label, int width,
                std::optional<std::span<const Index>> known = {})
      : dialogue_(dialogue), label_(label), width_(width), known_(known) {
    dialogue.set_record_label(label);
  }

  /// Extends `numbers` if `record` is new. A false count therefore allocates nothing.
  void ask(Array<Index>& numbers, Index record) {
    if (record == size_of(numbers)) numbers.push_back(0);
    const Index previous = record > 0 ? numbers[record - 1] : 0;
    dialogue_.ask({.label = label_,
                   .fallback = usual_after(previous),
                   .least = 1,
                   .width = width_,
                   .fallback_width = width_,
                   .manner = new_paragraph},
                  numbers[record]);

    if (known_ && !std::binary_search(known_->begin(), known_->end(), numbers[record])) {
      throw Error(fmt::format("{} {} is not defined in this region", label_, numbers[record]))
          .to_fix("use the file that goes with this mesh");
    }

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
  Index usual_after(Index previous) const {
    if (known_ && !known_->empty() && previous < known_->back())
      return *std::upper_bound(known_->begin(), known_->end(), previous);
    return std::min(previous, std::numeric_limits<Index>::max() - 1) + 1;
  }

  Dialogue& dialogue_;
  std::string_view label_;
  int width_;
  std::optional<std::span<const Index>> known_;
  std::unordered_set<Index> seen_;
};

}  // namespace femish
