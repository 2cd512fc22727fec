#pragma once

#include <cstddef>

#include "core/array.hpp"
#include "core/index.hpp"

namespace femish {

/// Large arrays lie in pages of this size, which are many times quicker to touch for the first
/// time.
inline constexpr std::size_t huge_page = std::size_t{2} << 20;

constexpr std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) / huge_page * huge_page;
}

/// For an Array's reservation, so that a small model in a generous one stays small.
void start_with_small_pages(void* address, std::size_t bytes);

/// Like malloc, but a large block lies in huge pages.
void* allocate_in_huge_pages(std::size_t bytes);

/// Has all threads share the cost of first touching these pages, whose contents it spoils. Throws
/// std::bad_alloc if the memory is not to be had.
void commit_pages(void* address, std::size_t bytes);

/// Gives an empty array room for `count` items, in its own reservation if they fit.
template <class T>
void make_room(Array<T>& array, Offset count) {
  array.reserve(count);
  commit_pages(array.data(), count * sizeof(T));
}

/// Like the constructor, but quicker for a large array, and refused if memory is short.
template <class T>
Array<T> filled(Offset count, T value) {
  Array<T> array;
  make_room(array, count);
  array.resize(count, value);
  return array;
}

template <class T>
Array<T> zeros(Offset count) {
  Array<T> array;
  make_room(array, count);
  array.resize(count);
  return array;
}

}  // namespace femish
