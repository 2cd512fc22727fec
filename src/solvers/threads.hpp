#pragma once

namespace femish {

/// Sets how many threads assembly, our solvers and the BLAS may use.
void set_thread_count(int count);

}  // namespace femish
