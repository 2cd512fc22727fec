#include "core/array.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <limits>
#include <new>
#include <string>

#include "core/pages.hpp"

namespace femish {
namespace {

// Below this size a huge page costs more than it saves.
constexpr std::size_t smallest_mapping = huge_page / 4;
constexpr std::align_val_t cache_line{64};

// The number that follows `label` in a file, or that begins it if there is no label.
double number_in(const char* path, const std::string& label, double otherwise) {
  std::ifstream file(path);
  for (std::string word; word != label && file >> word;) continue;
  double number = 0;
  return file >> number ? number : otherwise;
}

}  // namespace

void* reserve_pages(std::size_t bytes) {
  if (bytes < smallest_mapping) return ::operator new(bytes, cache_line);
  const std::size_t length = whole_huge_pages(bytes);
  void* mapping = mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const auto start = reinterpret_cast<std::uintptr_t>(mapping);
  const std::size_t lead = whole_huge_pages(start) - start;
  char* address = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(address + length, huge_page - lead);
  madvise(address, length, MADV_HUGEPAGE);
  return address;
}

void release_pages(void* address, std::size_t bytes) noexcept {
  if (bytes < smallest_mapping) {
    ::operator delete(address, cache_line);
  } else {
    munmap(address, whole_huge_pages(bytes));
  }
}

void start_with_small_pages(void* address, std::size_t bytes) {
  if (bytes >= smallest_mapping) madvise(address, huge_page, MADV_NOHUGEPAGE);
}

double available_bytes() {
  constexpr double unlimited = std::numeric_limits<double>::infinity();
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  const double physical = page * static_cast<double>(sysconf(_SC_PHYS_PAGES));
  const double free = 1024 * (number_in("/proc/meminfo", "MemAvailable:", unlimited) +
                              number_in("/proc/meminfo", "SwapFree:", 0));
  const double limit = number_in("/sys/fs/cgroup/memory.max", "", unlimited);
  const double used = limit < unlimited ? number_in("/sys/fs/cgroup/memory.stat", "anon", 0) : 0;
  return std::min({physical, free, limit - used});
}

void require_memory(double bytes) {
  constexpr double worth_asking = 1 << 24;
  constexpr double margin = 1 << 27;  // for the small allocations that nobody asks about
  if (bytes > worth_asking && bytes + margin > available_bytes()) throw std::bad_alloc();
}

}  // namespace femish
