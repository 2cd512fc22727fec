#include "solvers/threads.hpp"

#include <omp.h>

extern "C" void openblas_set_num_threads(int count);

namespace femish {

void set_thread_count(int count) {
  omp_set_num_threads(count);
  openblas_set_num_threads(count);
}

}  // namespace femish
