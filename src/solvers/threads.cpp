#include "solvers/threads.hpp"

#include <omp.h>

#include "core/error.hpp"

extern "C" void openblas_set_num_threads(int count);
extern "C" int openblas_get_num_threads();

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

SerialBlas::SerialBlas() : thread_count_(openblas_get_num_threads()) {
  openblas_set_num_threads(1);
}

SerialBlas::~SerialBlas() { openblas_set_num_threads(thread_count_); }

}  // namespace femish
