#pragma once

#include <functional>
#include <string>

namespace femish {

/// Runs work that goes in steps, each worth having. If an error, Ctrl-C or a lack of memory stops
/// it, `keep` commits the steps that were finished, and returns a sentence that the error's report
/// then carries: "Load steps 1 to 39 are kept." It returns nothing if there were none.
void keeping_partial_work(const std::function<void()>& work,
                          const std::function<std::string()>& keep);

}  // namespace femish
