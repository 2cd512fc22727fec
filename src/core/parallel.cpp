#include "core/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <vector>

namespace femish {

void for_each_range(Index count, Index grain, const std::function<void(Index, Index)>& body) {
  const int parts = std::clamp(count / grain, 1, omp_get_max_threads());
  if (parts == 1) return body(0, count);

  const auto boundary = [&](int part) { return static_cast<Index>(Offset{count} * part / parts); };
  std::vector<std::exception_ptr> failures(parts);
#pragma omp parallel for num_threads(parts) schedule(static)
  for (int part = 0; part < parts; ++part) {
    try {
      body(boundary(part), boundary(part + 1));
    } catch (...) {
      failures[part] = std::current_exception();
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace femish
