#pragma once

#include <cstddef>
#include <vector>

namespace femish {

/// Address space whose pages are committed on first use. Throws std::bad_alloc.
void* reserve_pages(std::size_t bytes);
void release_pages(void* address, std::size_t bytes) noexcept;

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class Other>
  explicit PageAllocator(const PageAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(reserve_pages(count * sizeof(T))); }
  void deallocate(T* address, std::size_t count) { release_pages(address, count * sizeof(T)); }
  bool operator==(const PageAllocator&) const = default;
};

/// A vector whose unused capacity costs no memory, so that the model's arrays can be reserved at
/// the sizes an .ippara file states. Copying into an Array keeps its reservation and its address;
/// moving into it does not.
template <class T>
using Array = std::vector<T, PageAllocator<T>>;

}  // namespace femish
