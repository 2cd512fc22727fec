#pragma once

#include <span>

#include "core/array.hpp"
#include "core/index.hpp"

namespace femish {

/// Lists, end to end. Any list past the last one stored is empty, so a table that only a few meshes
/// need costs the others nothing.
template <class Item>
struct Lists {
  ReservedArray<Offset> starts{0};
  ReservedArray<Item> items;

  Index size() const { return size_of(starts) - 1; }

  std::span<const Item> operator[](Index list) const {
    if (list >= size()) return {};
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }

  std::span<Item> writable(Index list) {
    if (list >= size()) return {};
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }

  void push_back(std::span<const Item> list) {
    items.insert(items.end(), list.begin(), list.end());
    starts.push_back(static_cast<Offset>(items.size()));
  }

  /// Stores the list at `place`, which must lie past all those stored so far.
  void append_at(Index place, std::span<const Item> list) {
    if (list.empty()) return;
    starts.resize(Offset{place} + 1, starts.back());
    push_back(list);
  }
};

using IndexLists = Lists<Index>;

/// For each of `item_count` items, the lists that hold it: ascending, and each once.
IndexLists inverted(const IndexLists& lists, Index item_count);

}  // namespace femish
