#include "solvers/threads.hpp"

#include <omp.h>

#include "core/error.hpp"

extern "C" void openblas_set_num_threads(int count);
extern "C" int openblas_get_num_threads();
extern "C" int openblas_get_parallel();

namespace femish {

void set_thread_count(int count) {
  constexpr int most_threads = 1024;
  if (count < 1 || count > most_threads) {
    throw Error("That is not a usable number of threads")
        .to_fix("give a whole number from 1 to " + std::to_string(most_threads));
  }
  omp_set_num_threads(count);
  openblas_set_num_threads(count);
}

bool blas_uses_openmp() { return openblas_get_parallel() == 2; }

// A BLAS that uses OpenMP would set our number of threads along with its own.
SerialBlas::SerialBlas() : thread_count_(openblas_get_num_threads()) {
  if (!blas_uses_openmp()) openblas_set_num_threads(1);
}

SerialBlas::~SerialBlas() {
  if (!blas_uses_openmp()) openblas_set_num_threads(thread_count_);
}

}  // namespace femish
