#include "sparse/stripes/slice.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <array>
#include <bit>
#include <cstdint>

namespace femish {
namespace {

/// How many values ahead to prefetch. One stream alone is too few for the hardware prefetcher to
/// keep the memory busy.
constexpr Index prefetch_distance = 512;

void portable_product(const Slice& slice, const double* x, double* sums) {
  std::array<double, slice_height> whole{};
  std::array<double, slice_height> partial{};  // apart, so that `whole` can stay in registers
  const double* values = slice.values;
  for (Index k = 0; k < slice.stripe_count; ++k) {
    __builtin_prefetch(values + prefetch_distance);
    const Index offset = slice.offset(k);
    if (slice.mask(k) == Slice::all_lanes) {
      const double* run = x + offset;
#pragma omp simd
      for (Index lane = 0; lane < slice_height; ++lane) whole[lane] += values[lane] * run[lane];
      values += slice_height;
      continue;
    }
    for (unsigned mask = slice.mask(k); mask != 0; mask &= mask - 1) {
      const Index lane = std::countr_zero(mask);
      partial[lane] += *values++ * x[lane + offset];
    }
  }
  for (Index lane = 0; lane < slice_height; ++lane) sums[lane] = whole[lane] + partial[lane];
}

#ifdef __x86_64__

/// What AVX2 needs in place of an expanding load, for one mask of four lanes.
struct alignas(32) Expansion {
  std::array<std::int64_t, 4> lanes;    ///< all ones in the lanes of the mask
  std::array<std::int64_t, 4> packed;   ///< all ones in as many leading lanes
  std::array<std::int32_t, 8> sources;  ///< the permutation of 32-bit halves from one to the other
};

constexpr std::array<Expansion, 16> expansions = [] {
  std::array<Expansion, 16> table{};
  for (unsigned mask = 0; mask < table.size(); ++mask) {
    int taken = 0;
    for (std::size_t lane = 0; lane < 4; ++lane) {
      const bool present = (mask >> lane & 1) != 0;
      const int source = present ? taken++ : 3;  // if any lane is absent, packed lane 3 is zero
      if (present) table[mask].lanes[lane] = table[mask].packed[source] = -1;
      table[mask].sources[2 * lane] = 2 * source;
      table[mask].sources[2 * lane + 1] = 2 * source + 1;
    }
  }
  return table;
}();

[[gnu::target("avx2,fma")]] __m256d add_four_lanes(__m256d sum, unsigned mask, const double* values,
                                                   const double* x) {
  const Expansion& expansion = expansions[mask];
  const auto* lanes = reinterpret_cast<const __m256i*>(expansion.lanes.data());
  const auto* packed = reinterpret_cast<const __m256i*>(expansion.packed.data());
  const auto* sources = reinterpret_cast<const __m256i*>(expansion.sources.data());
  const __m256 loaded = _mm256_castpd_ps(_mm256_maskload_pd(values, *packed));
  const __m256d expanded = _mm256_castps_pd(_mm256_permutevar8x32_ps(loaded, *sources));
  return _mm256_fmadd_pd(expanded, _mm256_maskload_pd(x, *lanes), sum);
}

[[gnu::target("avx2,fma")]] void avx2_product(const Slice& slice, const double* x, double* sums) {
  __m256d low = _mm256_setzero_pd();
  __m256d high = _mm256_setzero_pd();
  const double* values = slice.values;
  for (Index k = 0; k < slice.stripe_count; ++k) {
    __builtin_prefetch(values + prefetch_distance);
    const unsigned mask = slice.mask(k);
    const double* run = x + slice.offset(k);
    if (mask == Slice::all_lanes) {
      low = _mm256_fmadd_pd(_mm256_loadu_pd(values), _mm256_loadu_pd(run), low);
      high = _mm256_fmadd_pd(_mm256_loadu_pd(values + 4), _mm256_loadu_pd(run + 4), high);
    } else {
      low = add_four_lanes(low, mask & 15, values, run);
      high = add_four_lanes(high, mask >> 4, values + std::popcount(mask & 15), run + 4);
    }
    values += std::popcount(mask);
  }
  _mm256_storeu_pd(sums, low);
  _mm256_storeu_pd(sums + 4, high);
}

[[gnu::target("avx512f")]] void avx512_product(const Slice& slice, const double* x, double* sums) {
  __m512d sum = _mm512_setzero_pd();
  const double* values = slice.values;
  for (Index k = 0; k < slice.stripe_count; ++k) {
    __builtin_prefetch(values + prefetch_distance);
    const auto mask = static_cast<__mmask8>(slice.mask(k));
    sum = _mm512_fmadd_pd(_mm512_maskz_expandloadu_pd(mask, values),
                          _mm512_maskz_loadu_pd(mask, x + slice.offset(k)), sum);
    values += std::popcount(slice.mask(k));
  }
  _mm512_storeu_pd(sums, sum);
}

#endif

}  // namespace

SliceProduct slice_product_for([[maybe_unused]] VectorUnit unit) {
#ifdef __x86_64__
  if (unit == VectorUnit::avx512) return avx512_product;
  if (unit == VectorUnit::avx2) return avx2_product;
#endif
  return portable_product;
}

}  // namespace femish
