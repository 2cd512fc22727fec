#include "core/partial_work.hpp"

#include "core/error.hpp"
#include "core/interrupt.hpp"

namespace femish {

void keeping_partial_work(const std::function<void()>& work,
                          const std::function<std::string()>& keep) {
  try {
    try {
      work();
    } catch (const std::bad_alloc&) {
      throw out_of_memory();
    }
  } catch (Error& error) {
    // The Ctrl-C that stopped the work must not stop the keeping too.
    const bool was_interrupted = interrupt_requested();
    clear_interrupt();
    std::string kept = keep();
    if (was_interrupted) request_interrupt();
    if (!kept.empty()) error.set_aftermath(std::move(kept));
    throw;
  }
}

}  // namespace femish
