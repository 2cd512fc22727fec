#pragma once

namespace femish {

// Ctrl-C. A signal belongs to the whole process, so this flag is too.

/// Safe to call from a signal handler.
void request_interrupt() noexcept;
void clear_interrupt() noexcept;

/// For loops inside a parallel region, which cannot throw: stop early, then check outside.
bool interrupt_requested() noexcept;

/// Throws an Error if an interrupt was requested. Long loops call this often.
void check_interrupt();

}  // namespace femish
