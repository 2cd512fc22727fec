#include "robustness/faults.hpp"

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

// The linker's --wrap sends every call of operator new through these.
void* real_new(std::size_t size) asm("__real__Znwm");
void* counted_new(std::size_t size) asm("__wrap__Znwm");
void* real_new(std::size_t size, std::align_val_t alignment) asm("__real__ZnwmSt11align_val_t");
void* counted_new(std::size_t size, std::align_val_t alignment) asm("__wrap__ZnwmSt11align_val_t");

void* counted_new(std::size_t size) {
  count_allocation(false);
  return real_new(size);
}

void* counted_new(std::size_t size, std::align_val_t alignment) {
  constexpr std::size_t least_array = 32;
  count_allocation(size >= least_array);
  return real_new(size, alignment);
}

}  // namespace femish::testing
