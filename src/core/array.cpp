#include "core/array.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <new>

namespace femish {
namespace {

// Below this size a mapping of its own costs more than it saves.
constexpr std::size_t smallest_mapping = std::size_t{1} << 16;
constexpr std::align_val_t cache_line{64};

}  // namespace

void* reserve_pages(std::size_t bytes) {
  if (bytes < smallest_mapping) return ::operator new(bytes, cache_line);
  void* address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) throw std::bad_alloc();

  // Huge pages make filling a large array several times faster. Its start keeps small ones, so
  // that a small model in a generous reservation stays small.
  constexpr std::size_t small_start = std::size_t{2} << 20;
  if (bytes > small_start) {
    madvise(static_cast<char*>(address) + small_start, bytes - small_start, MADV_HUGEPAGE);
  }
  return address;
}

void release_pages(void* address, std::size_t bytes) noexcept {
  if (bytes < smallest_mapping) {
    ::operator delete(address, cache_line);
  } else {
    munmap(address, bytes);
  }
}

void require_memory(double bytes) {
  const auto pages = static_cast<double>(sysconf(_SC_PHYS_PAGES));
  if (bytes > pages * static_cast<double>(sysconf(_SC_PAGESIZE))) throw std::bad_alloc();
}

}  // namespace femish
