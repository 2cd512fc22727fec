#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <type_traits>

#include "core/index.hpp"
#include "solvers/profile/strip_kernels.hpp"

// The three ways to carry out an Update, one for each IJSTEP layout, so that each reads memory in
// sequence. They use the compiler's generic vectors, of `Lanes` values, and take on the instruction
// set of the function that they are inlined into.

namespace femish::profile {

template <int Lanes>
struct Vector {
  using Values [[gnu::vector_size(Lanes * sizeof(double))]] = double;
  Values values;

  void load(const double* from) { std::memcpy(&values, from, sizeof values); }
  void store(double* to) const { std::memcpy(to, &values, sizeof values); }

  /// Adds halves together, so that the additions overlap.
  double sum() const {
    using Half = std::conditional_t<Lanes == 2, double, Vector<Lanes / 2>>;
    std::array<Half, 2> halves;
    std::memcpy(halves.data(), &values, sizeof values);
    if constexpr (Lanes == 2) {
      return halves[0] + halves[1];
    } else {
      halves[0].values += halves[1].values;
      return halves[0].sum();
    }
  }
};

/// IJSTEP = 1. Rows are contiguous, and each entry of C is one dot product: two loads a term.
template <int Lanes>
struct DotProductKernel {
  static Index step(Index /*height*/) { return 1; }

  static void apply(const Update& update) {
    const Offset height = update.height;
    for (Index j = 0; j < height - update.skipped; ++j) {
      const double* right = update.right + (update.skipped + j) * height;
      const Index terms = update.depth + std::min(j, update.chained);
      for (Index i = 0; i < height; ++i) {
        update.target[i * height + j] -= dot(update.left + i * height, right, terms);
      }
    }
  }

 private:
  /// Four running sums hide the latency of an addition. The last term is always taken on its own:
  /// it has often just been stored, and a vector load would wait for it to reach the cache.
  static double dot(const double* a, const double* b, Index count) {
    std::array<Vector<Lanes>, 4> sums{};
    const auto accumulate = [&](Vector<Lanes>& sum, Index k) {
      Vector<Lanes> x;
      Vector<Lanes> y;
      x.load(a + k);
      y.load(b + k);
      sum.values += x.values * y.values;
    };
    Index k = 0;
    for (; k + 4 * Lanes < count; k += 4 * Lanes) {
      for (int part = 0; part < 4; ++part) accumulate(sums[part], k + part * Lanes);
    }
    for (; k + Lanes < count; k += Lanes) accumulate(sums[0], k);
    sums[0].values = (sums[0].values + sums[1].values) + (sums[2].values + sums[3].values);
    double total = sums[0].sum();
    for (; k < count; ++k) total += a[k] * b[k];
    return total;
  }
};

/// IJSTEP = NEQBLK = `Step`. A tile of C stays in registers while short columns of A and B stream
/// past, so that each value loaded serves a whole row or column of dot products. A tile that is too
/// large for the registers is taken in parts. Either all of C's columns are chained, or none.
template <int Lanes, int Step>
struct InterleavedKernel {
  static Index step(Index /*height*/) { return Step; }

  static void apply(const Update& update) {
    for (Index i = 0; i < update.height; i += part_rows) {
      Index j = update.skipped;
      for (; j % part_columns != 0; ++j) apply_part<1>(update, i, j);
      for (; j < update.height; j += part_columns) apply_part<part_columns>(update, i, j);
    }
  }

 private:
  // Sums fill half the registers: there are 32 with eight lanes, and otherwise 16.
  static constexpr int lanes = std::min(Lanes, Step);
  static constexpr int part_vectors = std::min(2, Step / lanes);
  static constexpr int part_rows = part_vectors * lanes;
  static constexpr int part_columns = std::min(Step, Lanes == 8 ? 8 : 4);
  using Column = std::array<Vector<lanes>, part_vectors>;

  static void load(Column& column, const double* from) {
    for (Offset v = 0; v < part_vectors; ++v) column[v].load(from + v * lanes);
  }

  static void subtract(Column& sum, const Column& column, double factor) {
    for (Offset v = 0; v < part_vectors; ++v) sum[v].values -= column[v].values * factor;
  }

  /// The part of C that starts at row i, and at the column that belongs to row j of B.
  template <int Columns>
  static void apply_part(const Update& update, Index i, Index j) {
    const auto row_offset = [&](Index row) {
      return (row - row % Step) * update.height + row % Step;
    };
    const Index column = j - update.skipped;
    double* target = update.target + row_offset(i) + Offset{column} * Step;
    const double* left = update.left + row_offset(i);
    const double* right = update.right + row_offset(j);

    std::array<Column, Columns> sums;
    for (Offset c = 0; c < Columns; ++c) load(sums[c], target + c * Step);

    const Index terms = update.depth + std::min(column, update.chained);
    for (Index k = 0; k < terms; ++k, left += Step, right += Step) {
      Column factors;
      load(factors, left);
      for (Offset c = 0; c < Columns; ++c) subtract(sums[c], factors, right[c]);
    }

    if (update.chained > 0) {
      for (int k = 0; k < Columns; ++k) {
        for (int c = k + 1; c < Columns; ++c) subtract(sums[c], sums[k], right[k * Step + c]);
      }
    }

    for (Offset c = 0; c < Columns; ++c) {
      for (Offset v = 0; v < part_vectors; ++v) sums[c][v].store(target + c * Step + v * lanes);
    }
  }
};

/// IJSTEP = NEQBIO. Columns are contiguous, and C takes one outer product at a time: there is no
/// running sum, but a load and a store for each term.
struct OuterProductKernel {
  static Index step(Index height) { return height; }

  static void apply(const Update& update) {
    const Offset height = update.height;
    for (Index k = 0; k < update.depth + update.chained; ++k) {
      const double* left = update.left + k * height;
      const double* right = update.right + k * height + update.skipped;
      for (Index j = std::max(0, k - update.depth + 1); j < height - update.skipped; ++j) {
        double* target = update.target + j * height;
        const double factor = right[j];
#pragma omp simd
        for (Offset i = 0; i < height; ++i) target[i] -= left[i] * factor;
      }
    }
  }
};

}  // namespace femish::profile
