#pragma once

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "core/vector_unit.hpp"
#include "sparse/stripes/slice.hpp"

// The arithmetic on one slice, once for each vector unit. Include this in source files only.
//
//     expand(mask, values)       spreads packed values over the lanes of a mask, with 0 elsewhere
//     product(slice, x, ahead)   gives lane r the sum over the stripes of a_r x[r + offset]
//
// `x` points at the slice's first row, and is read only where the slice has an entry. The values
// that lie `ahead` places on are prefetched.

namespace femish {

using Lanes = std::array<double, slice_height>;

/// The first eight values, padded with zeros if there are fewer.
inline Lanes load_lanes(std::span<const double> from) {
  Lanes lanes{};
  if (size_of(from) >= slice_height) {
    std::memcpy(lanes.data(), from.data(), sizeof lanes);
  } else {
    std::copy(from.begin(), from.end(), lanes.begin());
  }
  return lanes;
}

/// Stores as many lanes as fit.
inline void store_lanes(const Lanes& lanes, std::span<double> to) {
  if (size_of(to) >= slice_height) {
    std::memcpy(to.data(), lanes.data(), sizeof lanes);
  } else {
    std::copy_n(lanes.begin(), to.size(), to.begin());
  }
}

/// Like `store_lanes`, but past the cache where possible, which saves reading the old contents.
/// Call `finish_streaming` before another thread reads them.
inline void stream_lanes(const Lanes& lanes, std::span<double> to) {
#ifdef __x86_64__
  if (size_of(to) >= slice_height && reinterpret_cast<std::uintptr_t>(to.data()) % 16 == 0) {
    for (Index lane = 0; lane < slice_height; lane += 2) {
      _mm_stream_pd(&to[lane], _mm_loadu_pd(&lanes[lane]));
    }
    return;
  }
#endif
  store_lanes(lanes, to);
}

inline void finish_streaming() {
#ifdef __x86_64__
  _mm_sfence();
#endif
}

struct PortableKernel {
  static Lanes expand(unsigned mask, const double* values) {
    Lanes lanes{};
    for (; mask != 0; mask &= mask - 1) lanes[std::countr_zero(mask)] = *values++;
    return lanes;
  }

  static Lanes product(const Slice& slice, const double* x, Index ahead) {
    Lanes sums{};
    Lanes partial{};  // kept apart, so that `sums` can stay in registers
    const double* values = slice.values;
    for (Index k = 0; k < slice.stripe_count; ++k) {
      __builtin_prefetch(values + ahead);
      const double* run = x + slice.offset(k);
      if (slice.mask(k) == Slice::all_lanes) {
        for (Index lane = 0; lane < slice_height; ++lane) sums[lane] += *values++ * run[lane];
        continue;
      }
      for (unsigned mask = slice.mask(k); mask != 0; mask &= mask - 1) {
        const Index lane = std::countr_zero(mask);
        partial[lane] += *values++ * run[lane];
      }
    }
    for (Index lane = 0; lane < slice_height; ++lane) sums[lane] += partial[lane];
    return sums;
  }

  template <class Body>
  [[gnu::flatten]] static void run(Body body) {
    body(PortableKernel());
  }
};

#ifdef __x86_64__

/// Works on two halves of four lanes.
class Avx2Kernel {
 public:
  [[gnu::target("avx2,fma")]] static Lanes expand(unsigned mask, const double* values) {
    Lanes lanes;
    _mm256_storeu_pd(lanes.data(), expand_half(mask & 15, values));
    _mm256_storeu_pd(lanes.data() + 4, expand_half(mask >> 4, values + std::popcount(mask & 15)));
    return lanes;
  }

  [[gnu::target("avx2,fma")]] static Lanes product(const Slice& slice, const double* x,
                                                   Index ahead) {
    __m256d low = _mm256_setzero_pd();
    __m256d high = _mm256_setzero_pd();
    const double* values = slice.values;
    for (Index k = 0; k < slice.stripe_count; ++k) {
      __builtin_prefetch(values + ahead);
      const unsigned mask = slice.mask(k);
      const double* run = x + slice.offset(k);
      if (mask == Slice::all_lanes) {
        low = _mm256_fmadd_pd(_mm256_loadu_pd(values), _mm256_loadu_pd(run), low);
        high = _mm256_fmadd_pd(_mm256_loadu_pd(values + 4), _mm256_loadu_pd(run + 4), high);
      } else {
        low = _mm256_fmadd_pd(expand_half(mask & 15, values), load_half(mask & 15, run), low);
        high = _mm256_fmadd_pd(expand_half(mask >> 4, values + std::popcount(mask & 15)),
                               load_half(mask >> 4, run + 4), high);
      }
      values += std::popcount(mask);
    }
    Lanes sums;
    _mm256_storeu_pd(sums.data(), low);
    _mm256_storeu_pd(sums.data() + 4, high);
    return sums;
  }

  template <class Body>
  [[gnu::target("avx2,fma"), gnu::flatten]] static void run(Body body) {
    body(Avx2Kernel());
  }

 private:
  /// For each mask, the permutation of 32-bit words that stands in for an expanding load. Absent
  /// lanes take packed lane 3, which is zero whenever a lane is absent.
  alignas(32) static constexpr auto expansions = [] {
    std::array<std::array<std::int32_t, 8>, 16> table{};
    for (unsigned mask = 0; mask < table.size(); ++mask) {
      int taken = 0;
      for (std::size_t lane = 0; lane < 4; ++lane) {
        const int source = (mask >> lane & 1) != 0 ? taken++ : 3;
        table[mask][2 * lane] = 2 * source;
        table[mask][2 * lane + 1] = 2 * source + 1;
      }
    }
    return table;
  }();

  /// Loads the lanes of `mask`, by shifting each of its bits into that lane's sign.
  [[gnu::target("avx2")]] static __m256d load_half(unsigned mask, const double* from) {
    const __m256i shifts = _mm256_setr_epi64x(63, 62, 61, 60);
    return _mm256_maskload_pd(from, _mm256_sllv_epi64(_mm256_set1_epi64x(mask), shifts));
  }

  [[gnu::target("avx2")]] static __m256d expand_half(unsigned mask, const double* values) {
    const __m256 packed = _mm256_castpd_ps(load_half((1U << std::popcount(mask)) - 1, values));
    const auto* sources = reinterpret_cast<const __m256i*>(expansions[mask].data());
    return _mm256_castps_pd(_mm256_permutevar8x32_ps(packed, *sources));
  }
};

struct Avx512Kernel {
  [[gnu::target("avx512f")]] static Lanes expand(unsigned mask, const double* values) {
    Lanes lanes;
    _mm512_storeu_pd(lanes.data(),
                     _mm512_maskz_expandloadu_pd(static_cast<__mmask8>(mask), values));
    return lanes;
  }

  [[gnu::target("avx512f")]] static Lanes product(const Slice& slice, const double* x,
                                                  Index ahead) {
    __m512d sum = _mm512_setzero_pd();
    const double* values = slice.values;
    for (Index k = 0; k < slice.stripe_count; ++k) {
      __builtin_prefetch(values + ahead);
      const auto mask = static_cast<__mmask8>(slice.mask(k));
      // Expanding into a fresh zero is faster on AMD processors than the zeroing form, to which the
      // compiler would turn this if it could see the zero.
      __m512d zero = _mm512_setzero_pd();
      asm volatile("" : "+v"(zero));
      sum = _mm512_fmadd_pd(_mm512_mask_expandloadu_pd(zero, mask, values),
                            _mm512_maskz_loadu_pd(mask, x + slice.offset(k)), sum);
      values += std::popcount(slice.mask(k));
    }
    Lanes sums;
    _mm512_storeu_pd(sums.data(), sum);
    return sums;
  }

  template <class Body>
  [[gnu::target("avx512f"), gnu::flatten]] static void run(Body body) {
    body(Avx512Kernel());
  }
};

#endif

/// Calls `body(kernel)`, with the whole body compiled for `unit`, which the processor must have.
template <class Body>
void with_slice_kernel([[maybe_unused]] VectorUnit unit, Body body) {
#ifdef __x86_64__
  if (unit == VectorUnit::avx512) return Avx512Kernel::run(body);
  if (unit == VectorUnit::avx2) return Avx2Kernel::run(body);
#endif
  PortableKernel::run(body);
}

}  // namespace femish
