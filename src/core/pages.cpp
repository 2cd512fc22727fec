#include "core/pages.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish {

void* allocate_in_huge_pages(std::size_t bytes) {
  if (bytes < huge_page) return std::malloc(std::max<std::size_t>(bytes, 1));
  const std::size_t length = whole_huge_pages(bytes);
  void* address = length < bytes ? nullptr : std::aligned_alloc(huge_page, length);
  if (address != nullptr) madvise(address, length, MADV_HUGEPAGE);
  return address;
}

void commit_pages(void* address, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  if (bytes <= huge_page) return;
  require_memory(static_cast<double>(bytes));
  const auto count = static_cast<Index>(whole_huge_pages(bytes) / huge_page);
  for_each_range(count, 1, [&](Index first, Index last) {
    for (std::size_t at = first * huge_page; at < std::min(last * huge_page, bytes); at += page) {
      check_interrupt();
      static_cast<volatile char*>(address)[at] = 0;
    }
  });
}

}  // namespace femish
