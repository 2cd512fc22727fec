#pragma once

namespace femish {

/// Sets how many threads assembly, our solvers and the BLAS may use.
void set_thread_count(int count);

/// While this lasts the BLAS uses one thread.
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
