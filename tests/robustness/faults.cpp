#include "robustness/faults.hpp"

#include <cstdlib>
#include <new>

#include "core/interrupt.hpp"

namespace femish::testing {
namespace {

thread_local InjectedFault::Kind planned_kind;
thread_local int allocations_left = -1;

// Only the model's arrays are aligned, and only an array is large enough to find memory short.
void count_allocation(bool is_array) {
  const bool is_interrupt = planned_kind == InjectedFault::Kind::interrupt;
  if (allocations_left < 0 || !(is_array || is_interrupt) || allocations_left-- > 0) return;
  if (!is_interrupt) throw std::bad_alloc();
  request_interrupt();
}

}  // namespace

InjectedFault::InjectedFault(Kind kind, int allocations_first) {
  planned_kind = kind;
  allocations_left = allocations_first;
}

InjectedFault::~InjectedFault() {
  allocations_left = -1;
  clear_interrupt();
}

}  // namespace femish::testing

void* operator new(std::size_t size) {
  femish::testing::count_allocation(false);
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}

void* operator new(std::size_t size, std::align_val_t alignment) {
  constexpr std::size_t least_array = 32;
  femish::testing::count_allocation(size >= least_array);
  void* memory = nullptr;
  if (posix_memalign(&memory, static_cast<std::size_t>(alignment), size) == 0) return memory;
  throw std::bad_alloc();
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return std::malloc(size);
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}
