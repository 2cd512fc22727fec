#include "solvers/dense.hpp"

#include <cmath>

#include "core/error.hpp"

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void dsygv_(const int* kind, const char* job, const char* triangle, const int* order, double* a,
            const int* a_stride, double* b, const int* b_stride, double* values, double* work,
            const int* work_size, int* status, std::size_t job_length, std::size_t triangle_length);
void dgeev_(const char* left_job, const char* right_job, const int* order, double* a,
            const int* a_stride, double* real_parts, double* imaginary_parts, double* left,
            const int* left_stride, double* right, const int* right_stride, double* work,
            const int* work_size, int* status, std::size_t left_length, std::size_t right_length);
void dposv_(const char* triangle, const int* order, const int* count, double* a,
            const int* a_stride, double* b, const int* b_stride, int* status,
            std::size_t triangle_length);
}
// NOLINTEND(readability-identifier-naming)

namespace femish {

EigenPairs dense_eigenpairs(Index order, std::vector<double> a, std::vector<double> b) {
  if (b.empty()) {
    b.resize(a.size());
    for (Offset i = 0; i < order; ++i) b[i * order + i] = 1;
  }
  EigenPairs pairs{std::vector<double>(order)};
  std::vector<double> work(Offset{66} * order);
  const int kind = 1;
  const int work_size = size_of(work);
  int status = 0;
  dsygv_(&kind, "V", "U", &order, a.data(), &order, b.data(), &order, pairs.values.data(),
         work.data(), &work_size, &status, 1, 1);
  if (status != 0) {
    throw Error(status > order ? "The mass matrix is singular" : "The eigenvalues did not converge")
        .to_fix("look for a basis with too few Gauss points, or for values that overflow");
  }
  for (auto column = a.begin(); column != a.end(); column += order)
    pairs.vectors.emplace_back(column, column + order);
  return pairs;
}

std::vector<RitzValue> ritz_values(Index order, std::vector<double> a) {
  std::vector<double> real_parts(order);
  std::vector<double> imaginary_parts(order);
  std::vector<double> vectors(a.size());
  std::vector<double> work(Offset{66} * order);
  const int work_size = size_of(work);
  int status = 0;
  dgeev_("N", "V", &order, a.data(), &order, real_parts.data(), imaginary_parts.data(), nullptr,
         &order, vectors.data(), &order, work.data(), &work_size, &status, 1, 1);
  std::vector<RitzValue> values;
  const auto last_of = [&](Offset column) { return vectors[(column + 1) * order - 1]; };
  for (Index i = 0; i < order && status == 0; ++i) {
    if (imaginary_parts[i] < 0) continue;
    values.push_back(
        {real_parts[i], std::hypot(last_of(i), imaginary_parts[i] > 0 ? last_of(i + 1) : 0)});
  }
  return values;
}

void solve_dense(Index order, std::vector<double> a, std::span<double> right_hand_sides) {
  const int count = size_of(right_hand_sides) / order;
  int status = 0;
  dposv_("U", &order, &count, a.data(), &order, right_hand_sides.data(), &order, &status, 1);
  if (status != 0)
    throw Error("A basis's functions are not independent").to_fix("use another basis");
}

}  // namespace femish
