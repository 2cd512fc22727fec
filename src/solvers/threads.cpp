#include "solvers/threads.hpp"

#include <omp.h>

#include "core/error.hpp"

extern "C" void openblas_set_num_threads(int count);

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

}  // namespace femish
