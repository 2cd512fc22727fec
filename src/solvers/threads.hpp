#pragma once

namespace femish {

/// Sets how many threads assembly, our solvers and the BLAS may use.
void set_thread_count(int count);

/// OpenBLAS is built with threads of its own, with OpenMP's, or with none.
bool blas_uses_openmp();

/// While this lasts the BLAS uses no threads of its own.
class SerialBlas {
 public:
  SerialBlas();
  SerialBlas(const SerialBlas&) = delete;
  SerialBlas& operator=(const SerialBlas&) = delete;
  ~SerialBlas();

 private:
  int thread_count_;
};

}  // namespace femish
