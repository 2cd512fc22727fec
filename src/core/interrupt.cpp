#include "core/interrupt.hpp"

#include <atomic>

#include "core/error.hpp"

namespace femish {
namespace {

std::atomic<bool> requested{false};
static_assert(std::atomic<bool>::is_always_lock_free);

}  // namespace

void request_interrupt() noexcept { requested.store(true, std::memory_order_relaxed); }

void clear_interrupt() noexcept { requested.store(false, std::memory_order_relaxed); }

bool interrupt_requested() noexcept { return requested.load(std::memory_order_relaxed); }

void check_interrupt() {
  if (!interrupt_requested()) return;
  Error error("Interrupted");
  error.set_aftermath("The model is as it was.");
  throw std::move(error);
}

}  // namespace femish
