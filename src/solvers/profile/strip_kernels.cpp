#include "solvers/profile/strip_kernels.hpp"

#include "solvers/profile/kernels.hpp"
#include "solvers/profile/strip_elimination.hpp"

namespace femish::profile {
namespace {

// Each `call` inlines the whole of `Function`, and so compiles it for one instruction set.

struct Portable {
  static constexpr int lanes = 2;

  template <auto Function, class... Arguments>
  [[gnu::flatten]] static void call(Arguments... arguments) {
    Function(arguments...);
  }
};

#ifdef __x86_64__
struct Avx2 {
  static constexpr int lanes = 4;

  template <auto Function, class... Arguments>
  [[gnu::flatten, gnu::target("avx2,fma")]] static void call(Arguments... arguments) {
    Function(arguments...);
  }
};

struct Avx512 {
  static constexpr int lanes = 8;

  template <auto Function, class... Arguments>
  [[gnu::flatten, gnu::target("avx512f,fma")]] static void call(Arguments... arguments) {
    Function(arguments...);
  }
};
#endif

template <class Unit, class Kernel>
StripKernels compiled() {
  using Elimination = StripElimination<Kernel>;
  return {.update = Unit::template call<Elimination::update>,
          .reduce = Unit::template call<Elimination::reduce>,
          .finish = Unit::template call<Elimination::finish>};
}

template <class Unit>
StripKernels kernels_on(const ProfileSettings& settings, bool substructuring) {
  constexpr int lanes = Unit::lanes;
  if (settings.address_step == 1) return compiled<Unit, DotProductKernel<lanes>>();
  if (substructuring || settings.address_step != settings.compute_block) {
    return compiled<Unit, OuterProductKernel>();
  }
  switch (settings.compute_block) {
    case 2:
      return compiled<Unit, InterleavedKernel<lanes, 2>>();
    case 4:
      return compiled<Unit, InterleavedKernel<lanes, 4>>();
    case 8:
      return compiled<Unit, InterleavedKernel<lanes, 8>>();
    case 16:
      return compiled<Unit, InterleavedKernel<lanes, 16>>();
    default:
      return compiled<Unit, InterleavedKernel<lanes, 32>>();
  }
}

}  // namespace

StripKernels kernels_for(const ProfileSettings& settings, bool substructuring,
                         [[maybe_unused]] VectorUnit unit) {
#ifdef __x86_64__
  if (unit == VectorUnit::avx512) return kernels_on<Avx512>(settings, substructuring);
  if (unit == VectorUnit::avx2) return kernels_on<Avx2>(settings, substructuring);
#endif
  return kernels_on<Portable>(settings, substructuring);
}

}  // namespace femish::profile
