#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/text/dialogue.hpp"
#include "mesh/regions.hpp"

namespace femish {

/// "Enter node #s/name [EXIT]:" and some further questions, again and again until the answer is 0
/// or blank. An answer is a LIST of numbers, ranges and group names.
struct ListLoop {
  std::string_view label;
  std::span<const Index> numbers;  ///< of the members, by index; if empty, they count from 1
  std::function<std::vector<Index>(std::string_view)> select;
  Manner manner;
  bool ends_blank = false;  ///< when written; otherwise it ends with 0
};

/// Each refuses a member outside the region.
ListLoop node_loop(const Mesh& mesh, int region);
ListLoop element_loop(const Mesh& mesh, int region);

/// Calls `body` with each list that is given. Writing gives those of `present`, one at a time.
void ask_lists(Dialogue& dialogue, const ListLoop& loop, std::span<const Index> present,
               const std::function<void(std::span<const Index>)>& body);

}  // namespace femish
