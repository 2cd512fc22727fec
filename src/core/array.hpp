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

/// Gives `array` the contents of `draft`, in place if they fit.
template <class T>
void refill(Array<T>& array, Array<T>&& draft) noexcept {
  Array<T> contents = std::move(draft);
  if (contents.size() <= array.capacity()) {
    array.assign(contents.begin(), contents.end());
  } else {
    array.swap(contents);
  }
}

/// An array of the model. Moving a finished draft into it never throws, and keeps its reservation
/// and its address whenever the draft fits.
template <class T>
struct ReservedArray : Array<T> {
  using Array<T>::Array;
  explicit ReservedArray(Array<T>&& contents) : Array<T>(std::move(contents)) {}
  ReservedArray(const ReservedArray&) = default;
  ReservedArray(ReservedArray&&) noexcept = default;
  ReservedArray& operator=(const ReservedArray&) = default;
  ReservedArray& operator=(ReservedArray&& draft) noexcept {
    refill(*this, std::move(draft));
    return *this;
  }
};

/// What the system could still hand out, within any limit on the container that we run in.
double available_bytes();

/// Reserved pages are only promised, so a job far too large would be killed rather than refused.
/// Throws std::bad_alloc if the machine does not have this much memory.
void require_memory(double bytes);

}  // namespace femish
